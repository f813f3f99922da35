/* Ctrl-C, and a timer that speaks for a long run. Both must work in the middle of any library call, so all is done in
 * signal handlers, with lock-free atomics and the calls that POSIX allows there. */
#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

/* In milliseconds. */
enum {
    TICK = 100,
    PATIENCE = 10000, /* with a process that gets little of the processor */
    GRACE = 800,      /* with a tick, it stays under the second that is promised */
    ECHO = 50,        /* `timeout` sends its one signal twice: to the command, and to its group */
    QUIET = 10000     /* before the first report, and at least between two */
};

static struct {
    _Atomic(kh_job *) job;
    _Atomic(const char *) counted; /* what `done` and `total` count */
    atomic_long done, total;
    atomic_long signalled, deadline, next_report; /* since `began`; 0 for never */
    atomic_long work_at_stop;                     /* the processor time at the first tick after either */
    atomic_bool is_working;
    atomic_int handlers; /* that are running, on any thread */
    long began;
    bool is_terminal;
} run;

static long milliseconds(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

static long elapsed(void) {
    return milliseconds(CLOCK_MONOTONIC) - run.began;
}

typedef struct {
    char bytes[256];
    size_t length;
} line;

static void add(line *text, const char *words) {
    while (*words && text->length < sizeof text->bytes)
        text->bytes[text->length++] = *words++;
}

static void add_number(line *text, long number) {
    char digits[24] = {0}, *first = digits + sizeof digits - 1;
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    add(text, first);
}

/* It takes the place of the progress bar. */
static line new_line(void) {
    line text = {0};
    add(&text, run.is_terminal ? "\r\033[Kkhomotopy: " : "khomotopy: ");
    return text;
}

static void say(line *text) {
    add(text, "\n");
    if (write(STDERR_FILENO, text->bytes, text->length) < 0)
        run.next_report = 0;
}

static void report(const char *stage, long now) {
    line text = new_line();
    add_number(&text, now / 1000);
    add(&text, " s, at stage: ");
    add(&text, stage);
    if (run.done < run.total) {
        add(&text, " (");
        add_number(&text, run.done);
        add(&text, " of ");
        add_number(&text, run.total);
        add(&text, " ");
        add(&text, run.counted);
        add(&text, ")");
    }
    say(&text);
}

static _Noreturn void abandon(const char *stage) {
    line text = new_line();
    add(&text, run.signalled ? "the run was interrupted" : "the run was interrupted at its time limit");
    add(&text, ", in a step that cannot stop early (");
    add(&text, stage);
    add(&text, "); there is no result");
    say(&text);
    _exit(STATUS_IN_DOUBT);
}

/* On a crowded machine even a brief step is slow, which is no reason to throw its run away. */
static bool is_overdue(long moment, long now, bool has_nothing) {
    if (!moment || now < moment)
        return false;
    long work = 1 + milliseconds(CLOCK_PROCESS_CPUTIME_ID), unset = 0;
    atomic_compare_exchange_strong(&run.work_at_stop, &unset, work);
    return now >= moment + (has_nothing || work - run.work_at_stop >= GRACE - 2 * TICK ? GRACE : PATIENCE);
}

/* A run that is finishing has only its result to put together and write, which is never cut short. */
static void tick(long now) {
    const kh_job *job = run.job;
    const char *stage = job ? kh_job_stage(job) : run.is_working ? "reading" : NULL;
    if (stage && strcmp(stage, KH_FINISHING) != 0 &&
        (is_overdue(run.signalled, now, !job) || is_overdue(run.deadline, now, !job)))
        abandon(stage);
    long due = run.next_report;
    if (due && now >= due &&
        atomic_compare_exchange_strong(&run.next_report, &due, now + (now / 5 > QUIET ? now / 5 : QUIET)))
        report(stage ? stage : KH_FINISHING, now);
}

/* Launchers repeat SIGTERM, so only Ctrl-C ends the process. */
static void interrupt(int number, long now) {
    long first = 0;
    if (!atomic_compare_exchange_strong(&run.signalled, &first, now) && number == SIGINT && now - first > ECHO) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    kh_job *job = run.job;
    if (job)
        kh_job_cancel(job);
}

static void handle(int number) {
    int saved = errno;
    run.handlers++;
    if (number == SIGALRM)
        tick(elapsed());
    else
        interrupt(number, elapsed());
    run.handlers--;
    errno = saved;
}

void signals_start(double time_limit, bool reports) {
    run.began = elapsed() - 1; /* so that no moment is 0 */
    run.deadline = time_limit > 0 && time_limit <= 1e9 ? 1 + (long)(1000 * time_limit) : 0;
    run.next_report = reports ? QUIET : 0;
    run.is_terminal = isatty(STDERR_FILENO);
    run.is_working = true;
    static const int numbers[] = {SIGALRM, SIGINT, SIGTERM};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction action = {.sa_handler = handle, .sa_flags = SA_RESTART}, before;
        sigemptyset(&action.sa_mask);
        /* A shell has its background commands ignore Ctrl-C. */
        if (numbers[i] == SIGALRM || (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN))
            sigaction(numbers[i], &action, NULL);
    }
    struct timeval period = {.tv_usec = 1000L * TICK};
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
}

void signals_attach(kh_job *job) {
    run.job = job;
    if (run.signalled)
        kh_job_cancel(job);
}

void signals_count(const char *counted, long done, long total) {
    run.counted = counted;
    run.total = total;
    run.done = done;
}

void signals_detach(void) {
    run.is_working = false;
    run.job = NULL;
    while (run.handlers)
        continue;
}
