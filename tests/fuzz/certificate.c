#include "fuzz/fuzz.h"

#include "commands/verify.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    KH_SCRATCH(scratch);
    kh_source source;
    kh_error error;
    kh_result *result = NULL;
    if (kh_source_decode(&source, scratch, "certificate", (const char *)data, (long)size, &error) == KH_OK)
        kh_verify_source(&result, &source, &error);
    kh_result_free(result);
    return 0;
}
