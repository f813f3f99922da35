/* Where an output goes, and whether two paths lead to one file. */
#ifndef KH_BASE_DESTINATION_H
#define KH_BASE_DESTINATION_H

#include "base/text.h"

typedef struct {
    const char *path;   /* as the user gave it */
    const char *target; /* absolute, and past all symbolic links, even to a file that does not exist yet */
    int descriptor;     /* of this process, if the path stands for one, as /dev/stdout does; else -1 */
    bool is_own;        /* a regular file, old or new, which is replaced; anything else is appended to */
    int cause;          /* the errno if the path leads nowhere */
} kh_destination;

kh_destination kh_destination_of(kh_pool *pool, const char *path);

/* The errno that writing would meet, as far as that can be told without writing, or 0. */
int kh_destination_obstacle(const kh_destination *destination);

/* Whether two targets are one regular file, or would be once it is made. */
bool kh_is_same_file(const char *a, const char *b);

/* The name under which a stream is written until it is whole. */
const char *kh_destination_part(kh_pool *pool, const kh_destination *destination);

/* These return a new descriptor, or -1 with errno. The first is for a destination that is not its own file. The second
 * makes a file that is to replace the target, with the target's mode and, where that is allowed, its owner. */
int kh_destination_append(const kh_destination *destination);
int kh_destination_create(const kh_destination *destination, const char *temporary);

#endif
