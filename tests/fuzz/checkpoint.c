#include "fuzz/fuzz.h"

#include "base/checkpoint.h"
#include "base/file.h"

#include <sys/mman.h>
#include <unistd.h>

enum { JOB_OFFSET = 24, FIRST_RECORD = 32 };

/* The job and the first record are asked for as the file gives them, so that the reader gets past its checks. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    KH_SCRATCH(scratch);
    uint64_t words[3] = {0};
    if (size < JOB_OFFSET + sizeof words)
        return 0;
    memcpy(words, data + JOB_OFFSET, sizeof words);
    int file = memfd_create("checkpoint", 0);
    kh_checkpoint *checkpoint;
    if (!kh_file_write_all(file, data, size) &&
        kh_checkpoint_open(&checkpoint, scratch, kh_format(scratch, "/proc/self/fd/%d", file), words[0], true, NULL) ==
            KH_OK) {
        kh_checkpoint_load(checkpoint, words[1], KH_NEW(scratch, char, (long)size),
                           KH_MIN(words[2], size - FIRST_RECORD));
        kh_checkpoint_store(checkpoint, 1, data, size, NULL);
    }
    close(file);
    return 0;
}
