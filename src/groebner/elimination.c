/* Threads clear the reducers' columns of several blocks at once. The free columns are then dealt with block by block,
 * and a block is paid for only then, so that neither results nor budgets depend on the number of threads. */
#include "groebner/elimination.h"

#include "groebner/kernel.h"

/* Random combinations miss a part of the row space with a chance of about 2^-CONFIDENCE_BITS. */
enum { CONFIDENCE_BITS = 60 };

/* Combinations would fill in rows with fewer terms than this, as those of a toric ideal are. */
enum { FILLING_LENGTH = 4 };

/* The terms in a matrix from which a block takes far longer than waking a thread. */
enum { THREADED_TERMS = 200000 };

typedef struct {
    ulong *entries;
    double work;
} block;

typedef struct {
    const kh_sparse_matrix *matrix;
    const kh_row_kernel *kernel;
    kh_modulus modulus;
    bool combines, keeps_leading;
    long threads;
    block *blocks;           /* one for each thread */
    kh_mod_poly *remainders; /* one for each lane */
    kh_mod_poly *pivots;     /* of each free column; one of length 0 is none */
} elimination;

static long terms_in(const kh_mod_poly *rows, long count) {
    long terms = 0;
    for (long r = 0; r < count; r++)
        terms += rows[r].length;
    return terms;
}

static elimination elimination_new(kh_pool *pool, const kh_sparse_matrix *matrix) {
    const kh_ideal *ideal = matrix->ideal;
    elimination state = {matrix, kh_row_kernel_for(ideal->prime.mod.n, ideal->simd), kh_modulus_of(ideal->prime.mod),
                         .threads = 1};
    long lanes = state.kernel->lanes, free_count = matrix->columns - matrix->reducer_count, room = free_count + 1;
    if (terms_in(matrix->reducers, matrix->reducer_count) >= THREADED_TERMS)
        state.threads = KH_MIN(ideal->threads, matrix->row_count / lanes + 1);
    state.blocks = KH_NEW(pool, block, state.threads);
    for (long t = 0; t < state.threads; t++)
        state.blocks[t].entries = memset(kh_pool_aligned(pool, matrix->columns * lanes, sizeof(ulong)), 0,
                                         matrix->columns * lanes * sizeof(ulong));
    state.pivots = KH_NEW(pool, kh_mod_poly, free_count);
    state.remainders = KH_NEW(pool, kh_mod_poly, lanes);
    int *columns = kh_pool_raw(pool, lanes * room, sizeof(int));
    ulong *values = kh_pool_raw(pool, lanes * room, sizeof(ulong));
    for (long k = 0; k < lanes; k++)
        state.remainders[k] = (kh_mod_poly){0, columns + k * room, values + k * room};
    return state;
}

static void add_multiple(const elimination *state, block *own, const kh_mod_poly *row, long first,
                         const ulong *factors) {
    state->kernel->add_multiple(own->entries, row, first, factors, &state->modulus);
    own->work += state->kernel->term_cost * (double)(row->length + 4);
}

static long take_column(ulong *negated, const elimination *state, block *own, long column, long end) {
    long found = state->kernel->take_column(negated, own->entries, column, end, &state->modulus);
    own->work += (double)(found - column + 8);
    return found;
}

static bool pay(block *own, kh_budget *budget) {
    double work = own->work;
    own->work = 0;
    return kh_budget_spend(budget, work);
}

/* Into an empty lane. */
static void load_row(const elimination *state, block *own, long lane, const kh_mod_poly *row, long first) {
    for (long i = first; i < row->length; i++)
        own->entries[row->monomials[i] * state->kernel->lanes + lane] = row->coefficients[i];
    own->work += (double)row->length;
}

static void load_combinations(const elimination *state, block *own, long first) {
    const kh_sparse_matrix *matrix = state->matrix;
    ulong factors[KH_MAX_ROW_LANES], p = state->modulus.mod.n;
    kh_random random = kh_random_stream(kh_mix(p) + matrix->columns, first);
    for (long r = 0; r < matrix->row_count; r++) {
        for (long k = 0; k < state->kernel->lanes; k++)
            factors[k] = (ulong)((kh_int128)kh_random_bits(&random) * p >> 64);
        add_multiple(state, own, matrix->rows + r, 0, factors);
    }
}

/* Fills a block with the rows or combinations from number `first` on, and clears the columns of the reducers. */
static void start_block(const elimination *state, block *own, long first) {
    const kh_sparse_matrix *matrix = state->matrix;
    ulong negated[KH_MAX_ROW_LANES];
    if (state->combines)
        load_combinations(state, own, first);
    for (long k = 0; !state->combines && k < KH_MIN(state->kernel->lanes, matrix->row_count - first); k++)
        load_row(state, own, k, matrix->rows + first + k, state->keeps_leading);
    for (long c = 0; (c = take_column(negated, state, own, c, matrix->reducer_count)) < matrix->reducer_count; c++)
        add_multiple(state, own, matrix->reducers + c, 1, negated);
}

/* The started block for the rows from `first` on. They must be asked for in order, and left empty. */
static block *block_at(const elimination *state, long first) {
    long lanes = state->kernel->lanes, place = first / lanes % state->threads;
    if (state->threads == 1) {
        start_block(state, state->blocks, first);
    } else if (!place) {
#pragma omp parallel for num_threads((int)state->threads)
        for (long t = 0; t < state->threads; t++)
            start_block(state, state->blocks + t, first + t * lanes);
    }
    return state->blocks + place;
}

static kh_mod_poly *pivot_at(const elimination *state, long column) {
    return state->pivots + (column - state->matrix->reducer_count);
}

static void append(kh_mod_poly *row, long column, ulong value) {
    row->monomials[row->length] = (int)column;
    row->coefficients[row->length++] = value;
}

/* Empties a lane into a monic row. Its leading coefficient, in `column`, is out of the block already. */
static kh_mod_poly take_pivot(kh_pool *pool, const elimination *state, block *own, long lane, long column,
                              ulong leading) {
    nmod_t mod = state->modulus.mod;
    ulong inverse = nmod_inv(leading, mod), scaled = n_mulmod_precomp_shoup(inverse, mod.n);
    kh_mod_poly row = state->remainders[0];
    row.length = 0;
    append(&row, column, 1);
    for (long c = column + 1; c < state->matrix->columns; c++) {
        ulong *entry = own->entries + c * state->kernel->lanes + lane;
        if (!*entry)
            continue;
        /* Shoup's product takes any word as its second factor. */
        ulong value = n_mulmod_shoup(inverse, *entry, scaled, mod.n);
        *entry = 0;
        if (value)
            append(&row, c, value);
    }
    own->work += (double)(state->matrix->columns - column + 2 * row.length + 200);
    return kh_mod_poly_copy(pool, &row);
}

/* Returns the lanes that gave new pivots, as bits. */
static unsigned find_pivots(kh_pool *pool, const elimination *state, block *own) {
    ulong negated[KH_MAX_ROW_LANES];
    unsigned lanes = 0;
    long end = state->matrix->columns;
    for (long c = state->matrix->reducer_count; (c = take_column(negated, state, own, c, end)) < end; c++) {
        if (!pivot_at(state, c)->length) {
            long lane = 0;
            while (!negated[lane])
                lane++;
            *pivot_at(state, c) = take_pivot(pool, state, own, lane, c, state->modulus.mod.n - negated[lane]);
            negated[lane] = 0;
            lanes |= 1U << lane;
        }
        add_multiple(state, own, pivot_at(state, c), 1, negated);
    }
    return lanes;
}

/* Empties the free columns into the remainders, reduced by the pivots. `rows`, if not null, give them a first term. */
static void take_remainders(const elimination *state, block *own, const kh_mod_poly *rows, long count) {
    ulong negated[KH_MAX_ROW_LANES];
    long end = state->matrix->columns;
    for (long k = 0; k < count; k++) {
        state->remainders[k].length = 0;
        if (rows)
            append(state->remainders + k, rows[k].monomials[0], rows[k].coefficients[0]);
    }
    for (long c = state->matrix->reducer_count; (c = take_column(negated, state, own, c, end)) < end; c++) {
        if (pivot_at(state, c)->length) {
            add_multiple(state, own, pivot_at(state, c), 1, negated);
            continue;
        }
        for (long k = 0; k < count; k++)
            if (negated[k])
                append(state->remainders + k, c, state->modulus.mod.n - negated[k]);
        own->work += (double)(3 * count);
    }
}

/* From right to left, so that most pivots are short by the time that they are used. */
static kh_status substitute_back(kh_mod_poly *found, long count, kh_pool *pool, const elimination *state,
                                 kh_budget *budget) {
    for (long end = count; end > 0; end -= state->kernel->lanes) {
        long size = KH_MIN(end, state->kernel->lanes);
        kh_mod_poly *rows = found + end - size;
        for (long k = 0; k < size; k++)
            load_row(state, state->blocks, k, rows + k, 1);
        take_remainders(state, state->blocks, rows, size);
        for (long k = 0; k < size; k++)
            rows[k] = *pivot_at(state, rows[k].monomials[0]) = kh_mod_poly_copy(pool, state->remainders + k);
        if (!pay(state->blocks, budget))
            return KH_GAVE_UP;
    }
    return KH_OK;
}

/* Most rows reduce to zero. So random combinations of all are reduced instead, until enough of them have vanished. */
kh_status kh_sparse_echelon(kh_mod_poly **found, long *count, bool *is_needed, kh_pool *pool,
                            const kh_sparse_matrix *matrix, kh_budget *budget) {
    KH_SCRATCH(scratch);
    elimination state = elimination_new(scratch, matrix);
    long lanes = state.kernel->lanes, rows = matrix->row_count,
         zeros_wanted = (long)ceil(CONFIDENCE_BITS / log2((double)state.modulus.mod.n));
    state.combines =
        !is_needed && rows > 2 * KH_MAX(lanes, zeros_wanted) && terms_in(matrix->rows, rows) >= FILLING_LENGTH * rows;
    for (long first = 0, rank = 0; state.combines ? rank < rows && first - rank < zeros_wanted : first < rows;
         first += lanes) {
        block *own = block_at(&state, first);
        unsigned fruitful = find_pivots(scratch, &state, own);
        rank += __builtin_popcount(fruitful);
        for (long k = 0; is_needed && k < KH_MIN(lanes, rows - first); k++)
            is_needed[first + k] = fruitful >> k & 1;
        if (!pay(own, budget))
            return KH_GAVE_UP;
    }
    *found = NULL;
    *count = 0;
    for (long c = matrix->reducer_count; c < matrix->columns; c++)
        if (pivot_at(&state, c)->length)
            KH_PUSH(pool, *found, *count, *pivot_at(&state, c));
    return substitute_back(*found, *count, pool, &state, budget);
}

kh_status kh_sparse_reduce(const kh_sparse_matrix *matrix, bool keep_leading, kh_remainder_use *use, void *user,
                           kh_budget *budget) {
    KH_SCRATCH(scratch);
    elimination state = elimination_new(scratch, matrix);
    state.keeps_leading = keep_leading;
    for (long first = 0; first < matrix->row_count; first += state.kernel->lanes) {
        long count = KH_MIN(state.kernel->lanes, matrix->row_count - first);
        block *own = block_at(&state, first);
        take_remainders(&state, own, keep_leading ? matrix->rows + first : NULL, count);
        for (long k = 0; k < count; k++)
            use(user, first + k, state.remainders + k);
        if (!pay(own, budget))
            return KH_GAVE_UP;
    }
    return KH_OK;
}
