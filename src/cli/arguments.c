#include "cli/cli.h"

#include <stdio.h>
#include <string.h>

enum { WITH_JOB = RUN | INSPECT | EXPAND | GROEBNER | PREPARE, ALL = WITH_JOB | VERIFY };

static const struct {
    const char *name, *purpose;
} COMMANDS[] = {
    {"run JOB", "solve, compare the methods, and prove the count"},
    {"inspect JOB", "dimension, degree, root counts, Khovanskii basis, Hilbert series"},
    {"expand JOB", "the same job with its random entries written out"},
    {"groebner JOB", "the reduced Groebner basis"},
    {"verify FILE", "check a certificate again, without solving"},
    {"prepare JOB", "solve at general parameters and random entries, for run --start"},
};

typedef struct {
    const char *name, *value;
    int commands;
    const char *purpose;
} flag;

static const flag FLAGS[] = {
    {"json", NULL, ALL, "the result as JSON, alone on standard output"},
    {"output", "FILE", ALL, "also -o; JSON, or by its extension .txt, .yaml, .csv, .phc or .html"},
    {"field", "F", WITH_JOB, "complex, rational or a prime"},
    {"instance", "N", WITH_JOB, "which random equations and flags"},
    {"seed", "N", RUN | INSPECT | PREPARE, "the solver's own random choices"},
    {"threads", "N", RUN | INSPECT | GROEBNER | PREPARE, "all cores by default"},
    {"time-limit", "S", RUN | INSPECT | GROEBNER | PREPARE,
     "stop after S seconds, as at Ctrl-C; a run gives what it has"},
    {"max-matrix", "MIB", RUN | INSPECT, "raise the limit on the size of a matrix"},
    {"degree", "D", RUN | INSPECT, "the degree of the KM matrix"},
    {"methods", "A,B", RUN | PREPARE, "of khovanskii, toric-two-step, polyhedral, total-degree, monodromy, algebraic"},
    {"max-paths", "N", RUN | PREPARE, "raise the limit on paths"},
    {"start", "FILE", RUN, "begin at the solutions that `prepare` has stored"},
    {"digits", "N", RUN, "correct digits in each solution"},
    {"show", "WHICH", RUN, "list the real, the positive or all solutions, in full"},
    {"components", NULL, RUN, "the irreducible curves and surfaces of solutions, whatever they cost"},
    {"quick", NULL, RUN, "only the method that should be fastest, with no second one and no proof"},
    {"prove", NULL, RUN, "lift the allowance of work on the proof"},
    {"no-certify", NULL, RUN, "leave out the proof"},
    {"certificate", "FILE", RUN, "write the proof, for `verify`"},
    {"report", "FILE", RUN, "write a page of HTML"},
    {"checkpoint", "FILE", RUN, "keep finished paths; the same command resumes"},
    {"stream", "FILE", RUN, "write the solutions as they come, in JSON Lines"},
    {"paths", "FILE", RUN, "write what became of each path, in JSON Lines"},
    {"instances", "N", RUN, "count the real solutions of N random instances"},
    {"multiplication", "FILE", RUN, "write the multiplication matrices over Q or a prime field"},

    {"matrix", "FILE", INSPECT, "write the KM matrix in Matrix Market format"},
    {"reduced", NULL, INSPECT, "only its independent rows"},
    {"ideal", NULL, INSPECT, "the ideal of the variety and its degeneration"},
    {"order", "ORDER", GROEBNER, "lex, grlex or grevlex (the default); the first variable is largest"},
    {"torus", NULL, GROEBNER, "saturate by the product of the variables"},
    {"eliminate", "X,Y", GROEBNER, "the elimination ideal"},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS, FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS };

static int name_length(int command) {
    return (int)strcspn(COMMANDS[command].name, " ");
}

void print_help(void) {
    puts("khomotopy finds all solutions of polynomial equations, in two ways, and proves their number.\n");
    for (int c = 0; c < COMMAND_COUNT; c++)
        printf("  khomotopy %-14s%s\n", COMMANDS[c].name, COMMANDS[c].purpose);
    puts("\nA JOB is YAML, JSON, or a file of PHCpack, msolve or Bertini; - is standard input. The smallest is\n\n  "
         "equations: [x^2 + "
         "y^2 = 2, 3*x^2 - y^2 = 2]");
    for (int f = 0; f < FLAG_COUNT; f++) {
        for (int c = 0, shown = 0; (!f || FLAGS[f].commands != FLAGS[f - 1].commands) && c < COMMAND_COUNT; c++)
            if (FLAGS[f].commands >> c & 1)
                printf("%s%.*s%s", shown++ ? ", " : "\nFor ", name_length(c), COMMANDS[c].name,
                       FLAGS[f].commands >> c == 1 ? ":\n" : "");
        printf("  --%s %-*s%s\n", FLAGS[f].name, 21 - (int)strlen(FLAGS[f].name), FLAGS[f].value ? FLAGS[f].value : "",
               FLAGS[f].purpose);
    }
    puts("\nExit status: 0 done; 1 the answer is in doubt; 2 the job or the command is wrong; 3 a limit, memory or "
         "disk.");
}

static bool refuse(const char *format, const char *word) {
    fputs("khomotopy: ", stderr);
    fputs(format, stderr);
    fprintf(stderr, "%s%s%s; see khomotopy --help\n", *word ? " `" : "", word, *word ? "`" : "");
    return false;
}

static void set(arguments *given, const char *key, const char *value) {
    int i = 0;
    while (i < given->setting_count && strcmp(given->settings[i].key, key) != 0)
        i++;
    given->settings[i] = (setting){key, value};
    given->setting_count += i == given->setting_count;
}

static void apply(arguments *given, const char *name, const char *value) {
    if (strcmp(name, "json") == 0)
        given->json = true;
    else if (strcmp(name, "output") == 0)
        given->output = value;
    else if (strcmp(name, "report") == 0)
        given->report = value;
    else if (strcmp(name, "certificate") == 0)
        given->certificate = value;
    else if (strcmp(name, "no-certify") == 0)
        set(given, "certify", "false");
    else
        set(given, name, value ? value : "true");
}

/* Returns the number of words that the flag takes up, or 0. */
static int read_flag(arguments *given, const char *word, const char *next, int *commands) {
    const char *name = strcmp(word, "-o") == 0 ? "output" : word[1] == '-' ? word + 2 : word;
    size_t length = strcspn(name, "=");
    const flag *known = FLAGS;
    while (known < FLAGS + FLAG_COUNT && (strlen(known->name) != length || strncmp(known->name, name, length) != 0))
        known++;
    if (known == FLAGS + FLAG_COUNT)
        return refuse("unknown flag", word);
    const char *value = name[length] ? name + length + 1 : known->value ? next : NULL;
    if (known->value ? !value || !*value || strncmp(value, "--", 2) == 0 : value != NULL)
        return refuse(known->value ? "a value is missing after" : "no value may follow", word);
    apply(given, known->name, value);
    *commands = known->commands;
    return known->value && !name[length] ? 2 : 1;
}

bool read_arguments(arguments *given, int count, char **words) {
    *given = (arguments){0};
    for (int i = 1; i < count; i++) {
        given->help |=
            strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0 || (i == 1 && strcmp(words[i], "help") == 0);
        given->version |= strcmp(words[i], "--version") == 0;
    }
    if (given->help || given->version)
        return true;
    if (count < 2)
        return refuse("a command is missing, as in khomotopy run job.yaml", "");
    for (int c = 0; c < COMMAND_COUNT; c++)
        if ((int)strlen(words[1]) == name_length(c) && strncmp(words[1], COMMANDS[c].name, name_length(c)) == 0)
            given->command = 1 << c;
    if (!given->command)
        return refuse("the first word must be run, inspect, expand, groebner, prepare or verify, not", words[1]);
    for (int i = 2, taken = 1; i < count; i += taken) {
        int commands = ALL;
        taken = 1;
        if (words[i][0] == '-' && words[i][1])
            taken = read_flag(given, words[i], i + 1 < count ? words[i + 1] : NULL, &commands);
        else if (given->path)
            return refuse("one file at a time; there is also", words[i]);
        else
            given->path = words[i];
        if (!taken)
            return false;
        if (!(commands & given->command))
            return refuse("this command does not take", words[i]);
    }
    if (given->path && given->command == PREPARE && !given->output && !given->json)
        return refuse("prepare needs a file to write, as in -o family.json", "");
    return given->path || refuse("a file is missing after", words[1]);
}
