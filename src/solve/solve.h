/* From a problem to an answer: chooses the methods, runs them, compares, repairs and proves. */
#ifndef KH_SOLVE_SOLVE_H
#define KH_SOLVE_SOLVE_H

#include "algebraic/algebraic.h"
#include "certify/proof.h"
#include "homotopy/homotopy.h"
#include "job/options.h"

typedef struct {
    kh_method method;
    const char *skipped; /* why, or null */
    kh_solution_set set;
    double seconds;
    int attempts;
    const char *caveat;
} kh_method_run;

typedef struct {
    const char **at;
    long count;
} kh_remarks;

typedef struct {
    const kh_problem *problem;
    const kh_system *system; /* null over a prime field, or with too few equations */
    kh_solution_set set;
    kh_solutions base_locus;
    kh_method_run *runs;
    long run_count;
    bool has_algebraic, has_agreement;
    kh_algebraic_result algebraic;
    bool agree;
    double max_distance;
    kh_solutions unmatched;
    kh_proof proof;
    double proof_seconds;
    kh_remarks notes, doubts; /* a doubt makes the answer untrusted */
} kh_answer;

typedef struct {
    kh_pool *pool; /* owns what problems on one variety share */
    const kh_options *options;
    kh_context *context;
    kh_basis *basis;
    /* Short cuts for one problem of many: a start that is already tracked, or solutions to be taken for the homotopy's.
     */
    const kh_start *start;
    const kh_solution_set *hint;
    kh_method start_method;
    bool checks_count_only;
    kh_feed *feed;
} kh_solver;

/* `system` may be null, or the problem's own. */
kh_status kh_solve(kh_answer *answer, kh_pool *pool, kh_solver *solver, const kh_problem *problem,
                   const kh_system *system);

/* Null unless the problem has a basis. */
kh_basis *kh_solver_basis(kh_solver *solver, const kh_problem *problem);

/* The homotopy that suits a problem. */
kh_method kh_default_method(const kh_problem *problem);

/* KH_UNSUITABLE, with the reason as the message, if the method cannot apply. */
kh_status kh_method_start(kh_start *start, kh_pool *pool, kh_method method, kh_solver *solver, const kh_task *task);

/* A tracked start by the job's first homotopy, or the one that suits it, for all problems of the same shape. */
kh_status kh_solver_prepare(kh_solver *solver, const kh_problem *problem);

/* The problem with general linear equations added until it is square. */
kh_problem *kh_problem_sliced(kh_pool *pool, const kh_problem *problem, long count, kh_random *random);

void kh_remark(kh_pool *pool, kh_remarks *remarks, const char *text);

/* Whether the algebraic side knows how many isolated solutions there are. */
bool kh_answer_has_algebraic_count(const kh_answer *answer);
long kh_answer_real_count(const kh_answer *answer);
long kh_answer_singular_count(const kh_answer *answer);

/* False if there are infinitely many solutions over a prime field: the isolated ones are then not counted. */
bool kh_answer_has_count(const kh_answer *answer);

#endif
