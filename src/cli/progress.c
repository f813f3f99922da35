#include "cli/cli.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };
static const double REDRAW_SECONDS = 0.2;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void draw(void *user, const char *stage, long done, long total) {
    progress_bar *bar = user;
    double time = now();
    signals_count(stage, done, total);
    if (stage != bar->stage || done < bar->last_done)
        *bar = (progress_bar){stage, time, bar->drawn, done, done};
    bar->last_done = done;
    if (done == bar->first_done || time - bar->began < REDRAW_SECONDS || time - bar->drawn < REDRAW_SECONDS)
        return;
    bar->drawn = time;
    double rate = (double)(done - bar->first_done) / (time - bar->began);
    long left = (long)((double)(total - done) / rate);
    fputs("\r[", stderr);
    for (long i = 0; i < BAR_WIDTH; i++)
        fputc(i < done * BAR_WIDTH / total ? '#' : ' ', stderr);
    fprintf(stderr, "] %ld/%ld %s, %.0f/s, %ld:%02ld:%02ld left\033[K", done, total, stage, rate, left / 3600,
            left / 60 % 60, left % 60);
}

static void count(void *user __attribute__((unused)), const char *stage, long done, long total) {
    signals_count(stage, done, total);
}

void progress_watch(progress_bar *bar, kh_job *job) {
    kh_job_watch(job, isatty(STDERR_FILENO) ? draw : count, bar);
}

void progress_erase(progress_bar *bar) {
    if (bar->drawn > 0)
        fputs("\r\033[K", stderr);
}
