#include "structure/guess.h"

/* A path takes about PATH_WORK (n^3 + TERM_WORK terms) operations, for its factorisations and its evaluations. */
static const double PATH_WORK = 100, TERM_WORK = 10;

/* A path of a structure is dearer than a plain one, so it takes a gain by more than this factor to pay. */
static const double LEAST_GAIN = 1.15;

double kh_path_work(const kh_problem *problem) {
    double work = PATH_WORK * pow((double)problem->variables->size, 3);
    for (long i = 0; i < problem->equation_count; i++)
        work += PATH_WORK * TERM_WORK * (double)kh_poly_length(problem->equations[i].form);
    return work;
}

kh_guessing kh_guessing_new(kh_pool *pool, const kh_problem *problem, kh_enumeration how) {
    long n = problem->equation_count;
    kh_terms *terms = KH_NEW(pool, kh_terms, n);
    kh_guessing given = {problem, {0}, terms, kh_path_work(problem), how, false};
    given.how.most = 1 / LEAST_GAIN;
    for (long i = 0; i < n; i++) {
        kh_polys_push(pool, &given.polys, problem->equations[i].form);
        terms[i] = kh_poly_terms(pool, given.polys.at[i]);

        given.how.most *= (double)problem->equations[i].degree;
    }
    return given;
}

/* The search for the plain cells ends once it has taken longer than tracking the guess's paths would. */
bool kh_guess_pays(kh_guessing *given, double paths) {
    KH_SCRATCH(scratch);
    if (given->has_compared || !paths || paths >= given->how.most)
        return paths && paths < given->how.most;
    kh_subdivision cells;
    kh_enumeration how = given->how;
    how.budget = &(kh_budget){paths * given->path_work};
    how.most *= LEAST_GAIN;
    given->has_compared = true;
    if (kh_subdivide_affine(&cells, &(double){0}, scratch, given->polys, kh_problem_poles(scratch, given->problem),
                            how) == KH_OK)
        given->how.most = fmin(given->how.most, cells.volume / LEAST_GAIN);
    return paths < given->how.most;
}
