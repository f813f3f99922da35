#include "tracker/options.h"

#include <math.h>

kh_path_options kh_attempt_options(int attempt) {
    double caution = ldexp(1, -3 * attempt), depth = KH_PLAIN_DEPTH * pow(KH_DEEPENING, attempt);
    return (kh_path_options){.tracker = {.max_contraction = 0.2 * caution,
                                         .target_contraction = 0.04 * caution,
                                         .target_error = 0.03 * caution,
                                         .floor = 0.05 * caution * caution,
                                         .reach = attempt ? 0.4 : 0.9,
                                         .max_step = attempt ? 0.1 / attempt : 1,
                                         .max_steps = 1000 << 2 * attempt,
                                         .dormant = -36.0 * (1 + attempt),
                                         .leaps = !attempt,
                                         .max_precision = attempt ? KH_BITS_832 : KH_BITS_256},
                             .endgame = {.depth = fmin(depth, KH_MAX_DEPTH),
                                         .max_depth = fmin(depth * KH_DEEPENING * KH_DEEPENING, KH_MAX_DEPTH),
                                         .follows_diverging = attempt > 0}};
}

kh_tracker_options kh_tracker_options_up_to(kh_precision max_precision) {
    kh_tracker_options options = kh_attempt_options(0).tracker;
    options.max_precision = max_precision;
    return options;
}

kh_precision kh_precision_for_depth(double depth) {
    return depth <= KH_PLAIN_DEPTH ? KH_DOUBLE_DOUBLE : depth <= KH_DEPTH_OF_256_BITS ? KH_BITS_256 : KH_BITS_832;
}
