/* The start points of the cells: binomial systems, solved in logarithms. */
#include "linear/small.h"
#include "polyhedral/polyhedral.h"

typedef struct {
    const kh_subdivision *subdivision;
    kh_complex **coefficients;
    long *first_paths;   /* of each cell, and after them the number of all */
    const long **orders; /* of each cell: the diagonal of its Hermite form, or null if its volume is 1 */
} cell_table;

static const int *cell_at(const kh_subdivision *subdivision, long cell) {
    return subdivision->cells + cell * kh_cell_size(subdivision);
}

/* The point at one end of edge i. */
static long end_of(const kh_subdivision *subdivision, const int *cell, long i, long side) {
    return subdivision->is_unmixed ? cell[side * (i + 1)] : cell[2 * i + side];
}

static int edge_entry(const kh_subdivision *subdivision, const int *cell, long i, long j) {
    const int *points = subdivision->supports[i].points;
    return points[end_of(subdivision, cell, i, 1) * subdivision->n + j] -
           points[end_of(subdivision, cell, i, 0) * subdivision->n + j];
}

/* The solutions of E log x = log b differ by 2 pi i k, for k in Z^n modulo the columns of E. A triangular basis of
 * that lattice gives a box of such k. */
static const long *orders_of(kh_pool *pool, const kh_subdivision *subdivision, const int *cell) {
    KH_SCRATCH(scratch);
    long n = subdivision->n, *orders = KH_NEW(pool, long, n);
    fmpz_mat_struct *columns = kh_new_integer_matrix(scratch, n, n), *hermite = kh_new_integer_matrix(scratch, n, n);
    for (long i = 0; i < n * n; i++)
        fmpz_set_si(fmpz_mat_entry(columns, i % n, i / n), edge_entry(subdivision, cell, i / n, i % n));
    fmpz_mat_hnf_classical(hermite, columns);
    for (long i = 0; i < n; i++)
        orders[i] = fmpz_get_si(fmpz_mat_entry(hermite, i, i));
    return orders;
}

/* The values that the monomials of the edges must take. */
static void edge_values(kh_complex *values, kh_complex *rows, const cell_table *table, const int *cell) {
    const kh_subdivision *subdivision = table->subdivision;
    long n = subdivision->n;
    for (long i = 0; i < n; i++) {
        values[i] = -table->coefficients[i][end_of(subdivision, cell, i, 0)];
        if (!subdivision->is_unmixed)
            values[i] /= table->coefficients[i][end_of(subdivision, cell, i, 1)];
        for (long j = 0; subdivision->is_unmixed && j <= n; j++)
            rows[i * (n + 1) + j] = j < n ? table->coefficients[i][cell[j + 1]] : values[i];
    }
    if (!subdivision->is_unmixed)
        return;
    kh_small_solve(rows, n, n + 1);
    for (long i = 0; i < n; i++)
        values[i] = rows[i * (n + 1) + n];
}

/* How far each lifted point lies above the cell. */
static void set_exponents(double *exponents, const kh_subdivision *subdivision, const int *cell, const double *normal) {
    long n = subdivision->n;
    for (long i = 0; i < (subdivision->is_unmixed ? 1 : n); i++) {
        kh_support support = subdivision->supports[i];
        long base = end_of(subdivision, cell, i, 0);
        for (long p = 0; p < support.count; p++) {
            double height = (double)(subdivision->lifts[i][p] - subdivision->lifts[i][base]);
            for (long j = 0; j < n; j++)
                height += normal[j] * (support.points[p * n + j] - support.points[base * n + j]);
            exponents[p] = fmax(height, 1e-9);
        }
        for (long edge = subdivision->is_unmixed ? n - 1 : i; edge >= i; edge--)
            exponents[base] = exponents[end_of(subdivision, cell, edge, 1)] = 0;
        exponents += support.count;
    }
}

static long cell_of_path(const cell_table *table, long path) {
    long low = 0, high = table->subdivision->cell_count;
    while (high - low > 1)
        *(table->first_paths[(low + high) / 2] <= path ? &low : &high) = (low + high) / 2;
    return low;
}

static bool has_terms_outside_cells(const kh_subdivision *subdivision) {
    for (long i = 0; i < subdivision->n; i++)
        if (subdivision->supports[i].count > (subdivision->is_unmixed ? subdivision->n + 1 : 2))
            return true;
    return false;
}

/* The logarithms of solution number `choice` of a cell's binomial system, and the cell's inner normal. */
static void solve_cell(kh_complex *logarithms, double *normal, const cell_table *table, long index, long choice) {
    KH_SCRATCH(scratch);
    const kh_subdivision *subdivision = table->subdivision;
    long n = subdivision->n;
    const int *cell = cell_at(subdivision, index);
    kh_complex *rows = KH_NEW(scratch, kh_complex, n * (n + 2)), *values = logarithms;
    edge_values(values, rows, table, cell);
    for (long i = 0; i < n; i++) {
        long order = choice ? table->orders[index][i] : 1;
        for (long j = 0; j < n; j++)
            rows[i * (n + 2) + j] = edge_entry(subdivision, cell, i, j);
        rows[i * (n + 2) + n] =
            KH_COMPLEX(log(cabs(values[i])), carg(values[i]) + 2 * KH_PI * (double)(choice % order));
        rows[i * (n + 2) + n + 1] = (double)(subdivision->lifts[i][end_of(subdivision, cell, i, 0)] -
                                             subdivision->lifts[i][end_of(subdivision, cell, i, 1)]);
        choice /= order;
    }
    kh_small_solve(rows, n, n + 2);
    for (long j = 0; j < n; j++) {
        logarithms[j] = rows[j * (n + 2) + n];
        normal[j] = creal(rows[j * (n + 2) + n + 1]);
    }
}

static void start_in_cell(kh_complex *point, double *exponents, const void *subject, long path) {
    KH_SCRATCH(scratch);
    const cell_table *table = subject;
    const kh_subdivision *subdivision = table->subdivision;
    long index = cell_of_path(table, path);
    double *normal = KH_NEW(scratch, double, subdivision->n);
    solve_cell(point, normal, table, index, path - table->first_paths[index]);
    for (long j = 0; j < subdivision->n; j++)
        point[j] = cexp(point[j]);
    if (has_terms_outside_cells(subdivision))
        set_exponents(exponents, subdivision, cell_at(subdivision, index), normal);
}

static kh_complex **rounded_coefficients(kh_pool *pool, const kh_terms *equations, long n, const kh_number *phases) {
    kh_complex **coefficients = KH_NEW(pool, kh_complex *, n);
    for (long i = 0; i < n; i++) {
        coefficients[i] = KH_NEW(pool, kh_complex, equations[i].count);
        for (long p = 0; p < equations[i].count; p++)
            coefficients[i][p] =
                kh_number_to_complex(equations[i].coefficients + p) * (phases ? kh_number_to_complex(phases + p) : 1);
    }
    return coefficients;
}

/* All the solutions of a cell have the same moduli. */
static double cell_spread(const cell_table *table, long index) {
    KH_SCRATCH(scratch);
    const kh_subdivision *subdivision = table->subdivision;
    long n = subdivision->n;
    kh_complex *logarithms = KH_NEW(scratch, kh_complex, n);
    solve_cell(logarithms, KH_NEW(scratch, double, n), table, index, 0);
    double spread = 0;
    for (long j = 0; j < n; j++)
        spread = isfinite(creal(logarithms[j])) ? fmax(spread, 2 * fabs(creal(logarithms[j]))) : INFINITY;
    for (long i = 0; i < (subdivision->is_unmixed ? 1 : n); i++) {
        kh_support support = subdivision->supports[i];
        long base = end_of(subdivision, cell_at(subdivision, index), i, 0);
        for (long p = 0; p < support.count; p++) {
            double excess = log(kh_size(table->coefficients[i][p]) / kh_size(table->coefficients[i][base]));
            for (long j = 0; j < n; j++)
                excess += creal(logarithms[j]) * (support.points[p * n + j] - support.points[base * n + j]);
            spread = fmax(spread, excess);
        }
    }
    return spread;
}

double kh_sparse_spread(const kh_subdivision *subdivision, const kh_terms *equations, int threads) {
    KH_SCRATCH(scratch);
    cell_table table = {subdivision, rounded_coefficients(scratch, equations, subdivision->n, NULL), NULL, NULL};
    double spread = 0;
#pragma omp parallel for num_threads(subdivision->cell_count > 200 ? threads : 1) reduction(max : spread)
    for (long c = 0; c < subdivision->cell_count; c++)
        spread = fmax(spread, cell_spread(&table, c));
    return spread;
}

/* Each point of a support has a parameter, by which its term is multiplied. A parameter of one term alone also carries
 * its coefficient. */
static kh_homotopy *lifted_homotopy(kh_pool *pool, const cell_table *table, const kh_terms *equations,
                                    const kh_number *phases) {
    long n = table->subdivision->n, parameters = 0;
    bool is_unmixed = table->subdivision->is_unmixed;
    for (long i = 0; i < (is_unmixed ? 1 : n); i++)
        parameters += equations[i].count;
    kh_circuit *circuit = kh_circuit_new(pool, n, parameters);
    const kh_wire *unknowns = kh_circuit_unknowns(circuit);
    kh_wire *outputs = KH_NEW(pool, kh_wire, n);
    kh_term *sum = KH_NEW(pool, kh_term, parameters);
    kh_complex *factors = KH_NEW(pool, kh_complex, parameters);
    for (long i = 0, first = 0; i < n; first += is_unmixed ? 0 : equations[i].count, i++) {
        for (long p = 0; p < equations[i].count; p++) {
            kh_wire parameter = kh_input(circuit, 0, n + first + p),
                    monomial = kh_monomial_wire(circuit, equations[i].exponents + p * n, n, unknowns);
            sum[p] = is_unmixed
                         ? kh_scaled(circuit, equations[i].coefficients + p, kh_product(circuit, parameter, monomial))
                         : (kh_term){KH_PLUS, parameter, monomial};
            factors[first + p] = !is_unmixed ? table->coefficients[i][p]
                                 : phases    ? kh_number_to_complex(phases + p)
                                             : 1;
        }
        outputs[i] = kh_sum(circuit, sum, equations[i].count);
    }
    kh_homotopy *homotopy = kh_homotopy_new(circuit, outputs);
    homotopy->factors = factors;
    return homotopy;
}

kh_terms *kh_sparse_equations(kh_pool *pool, const kh_subdivision *subdivision, kh_random *random) {
    long n = subdivision->n;
    kh_terms *equations = KH_NEW(pool, kh_terms, n);
    for (long i = 0; i < n; i++) {
        kh_support support = subdivision->supports[i];
        equations[i] = (kh_terms){support.count, n, KH_COPY(pool, int, support.points, support.count *n),
                                  kh_random_numbers(pool, support.count, random)};
    }
    return equations;
}

kh_route kh_sparse_route(kh_pool *pool, const kh_subdivision *subdivision, const kh_terms *equations,
                         const kh_number *phases) {
    long n = subdivision->n, cells = subdivision->cell_count;
    cell_table *table = KH_NEW(pool, cell_table, 1);
    *table =
        (cell_table){KH_COPY(pool, kh_subdivision, subdivision, 1), rounded_coefficients(pool, equations, n, phases),
                     KH_NEW(pool, long, cells + 1), KH_NEW(pool, const long *, cells)};
    for (long c = 0; c < cells; c++) {
        table->first_paths[c + 1] = table->first_paths[c] + subdivision->volumes[c];
        if (subdivision->volumes[c] > 1)
            table->orders[c] = orders_of(pool, subdivision, cell_at(subdivision, c));
    }
    kh_route route = {.unknowns = n, .count = table->first_paths[cells], .start = start_in_cell, .subject = table};
    if (cells && has_terms_outside_cells(subdivision))
        kh_route_add(&route, lifted_homotopy(pool, table, equations, phases), KH_POWERS, NULL);
    return route;
}
