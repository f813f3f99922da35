/* A log of finished chunks of work, each under a digest of its input. A run is deterministic, so a second run asks for
 * the same chunks and finds them here. docs/long-runs.md gives the format. */
#ifndef KH_BASE_CHECKPOINT_H
#define KH_BASE_CHECKPOINT_H

#include "base/error.h"
#include "base/pool.h"

typedef struct kh_checkpoint kh_checkpoint;

/* Continues a digest over more bytes. */
uint64_t kh_digest(uint64_t digest, const void *bytes, size_t count);

/* Refuses a file that belongs to another `job`. The pool closes the file. Only a `writer` changes it. */
kh_status kh_checkpoint_open(kh_checkpoint **checkpoint, kh_pool *pool, const char *path, uint64_t job, bool writer,
                             kh_error *error);

/* False if the log has no such chunk. */
bool kh_checkpoint_load(const kh_checkpoint *checkpoint, uint64_t key, void *bytes, size_t count);
kh_status kh_checkpoint_store(kh_checkpoint *checkpoint, uint64_t key, const void *bytes, size_t count,
                              kh_error *error);

#endif
