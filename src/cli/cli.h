/* The command line, on the public API alone. */
#ifndef KH_CLI_CLI_H
#define KH_CLI_CLI_H

#include <khomotopy/khomotopy.h>

enum { STATUS_DONE, STATUS_IN_DOUBT, STATUS_WRONG, STATUS_LIMIT };
enum { RUN = 1, INSPECT = 2, EXPAND = 4, GROEBNER = 8, VERIFY = 16, PREPARE = 32, MAX_SETTINGS = 40 };

typedef struct {
    const char *key, *value;
} setting;

typedef struct {
    int command;
    const char *path, *output, *certificate, *report;
    bool json, help, version;
    setting settings[MAX_SETTINGS]; /* for kh_job_set */
    int setting_count;
} arguments;

/* Says on standard error what is wrong, if it returns false. */
bool read_arguments(arguments *given, int count, char **words);
void print_help(void);

/* A bar on standard error, if that is a terminal. */
typedef struct {
    const char *stage;
    double began, drawn;
    long first_done, last_done;
} progress_bar;

void progress_watch(progress_bar *bar, kh_job *job);
void progress_erase(progress_bar *bar);

/* From here on, Ctrl-C and SIGTERM cancel the job that is attached, and a long run reports its stage if `reports`. A
 * command that has not stopped within a second of a signal or of the time limit, if that is above 0, is ended. */
void signals_start(double time_limit, bool reports);
void signals_attach(kh_job *job);
void signals_count(const char *counted, long done, long total);
/* The work is over: the job may be freed, and the outputs get the time that they need. */
void signals_detach(void);

typedef struct {
    kh_team team;
    kh_network network;
} cluster;

/* Returns the exit status of `body`. Running out of memory ends the process with a message and STATUS_LIMIT. */
typedef int command_body(const arguments *given, const cluster *peers);
int with_memory_guard(command_body *body, const arguments *given, const cluster *peers);

/* `peers` is null for a process on its own. */
int run_command_line(int count, char **words, const cluster *peers);

#endif
