#include "fuzz/fuzz.h"

#include "job/foreign.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    KH_SCRATCH(scratch);
    kh_source source;
    return kh_source_decode(&source, scratch, "", (const char *)data, (long)size, NULL) == KH_OK &&
                   kh_is_msolve(&source)
               ? fuzz_job("", data, size)
               : 0;
}
