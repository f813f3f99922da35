#include "base/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

/* As many as Linux follows. */
enum { MAX_LINKS = 40 };

static const char *folder_of(kh_pool *pool, const char *path) {
    return dirname(kh_format(pool, "%s", path));
}

static bool is_same_node(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* The links in /proc/PID/fd, or on macOS the entries of /dev/fd, lead to open files, whatever their text says. */
static bool holds_descriptors(const char *folder) {
    return strcmp(folder, "/dev/fd") == 0 ||
           (strncmp(folder, "/proc/", 6) == 0 && strcmp(strrchr(folder, '/'), "/fd") == 0);
}

static int descriptor_named(const char *folder, const char *name) {
    bool is_ours = strcmp(folder, "/dev/fd") == 0 || strtol(folder + strlen("/proc/"), NULL, 10) == getpid();
    return is_ours && *name && strlen(name) < 10 && !name[strspn(name, "0123456789")] ? (int)strtol(name, NULL, 10)
                                                                                      : -1;
}

/* realpath alone fails on a link whose file is yet to be made. Returns an errno, or 0. */
static int follow_links(kh_destination *destination, kh_pool *pool) {
    for (int links = 0; links <= MAX_LINKS; links++) {
        char folder[PATH_MAX], text[PATH_MAX];
        const char *path = destination->target, *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
        if (!*name)
            return *path ? EISDIR : ENOENT;
        if (!realpath(folder_of(pool, path), folder))
            return errno;
        destination->target = kh_format(pool, "%s/%s", folder[1] ? folder : "", name);
        if (holds_descriptors(folder)) {
            destination->is_own = false;
            destination->descriptor = descriptor_named(folder, name);
            return 0;
        }
        ssize_t length = readlink(destination->target, text, sizeof text);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? 0 : errno;
        destination->target =
            kh_format(pool, "%s%s%.*s", *text == '/' ? "" : folder, *text == '/' ? "" : "/", (int)length, text);
    }
    return ELOOP;
}

kh_destination kh_destination_of(kh_pool *pool, const char *path) {
    const char *copy = kh_format(pool, "%s", path);
    kh_destination destination = {copy, copy, .descriptor = -1, .is_own = true};
    destination.cause = follow_links(&destination, pool);
    struct stat file, open_file;
    if (destination.cause || !destination.is_own || stat(destination.target, &file) != 0)
        return destination;
    if (S_ISDIR(file.st_mode))
        destination.cause = EISDIR;
    /* Replacing the file that standard output goes to would lose all that it has, and all that is printed later. */
    for (int standard = STDERR_FILENO; S_ISREG(file.st_mode) && standard >= STDOUT_FILENO; standard--)
        if (fstat(standard, &open_file) == 0 && is_same_node(&file, &open_file))
            destination.descriptor = standard;
    destination.is_own = S_ISREG(file.st_mode) && destination.descriptor < 0;
    return destination;
}

int kh_destination_obstacle(const kh_destination *destination) {
    KH_SCRATCH(scratch);
    if (destination->cause)
        return destination->cause;
    if (destination->descriptor >= 0) {
        int flags = fcntl(destination->descriptor, F_GETFL);
        return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
    }
    if (access(destination->target, W_OK) != 0 && (errno != ENOENT || !destination->is_own))
        return errno;
    return destination->is_own && access(folder_of(scratch, destination->target), W_OK | X_OK) != 0 ? errno : 0;
}

bool kh_is_same_file(const char *a, const char *b) {
    struct stat first, second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(first.st_mode) && is_same_node(&first, &second);
}

const char *kh_destination_part(kh_pool *pool, const kh_destination *destination) {
    return kh_format(pool, "%s.part", destination->target);
}

/* A copy of a descriptor shares its position, so that what is written through either stays in order. */
int kh_destination_append(const kh_destination *destination) {
    return destination->descriptor >= 0 ? fcntl(destination->descriptor, F_DUPFD_CLOEXEC, 0)
                                        : open(destination->target, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
}

int kh_destination_create(const kh_destination *destination, const char *temporary) {
    struct stat old;
    bool exists = stat(destination->target, &old) == 0;
    int file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? old.st_mode & 0700 : 0666);
    if (file < 0 || !exists)
        return file;
    /* Rights that were meant for one group are not handed to another. A file system without modes refuses fchmod, and
     * the file then stays private. */
    bool keeps_group = fchown(file, old.st_uid, old.st_gid) == 0 || fchown(file, (uid_t)-1, old.st_gid) == 0;
    mode_t mode = old.st_mode & 0777;
    (void)fchmod(file, keeps_group ? mode : (mode & 0707) | (mode & 07) << 3);
    return file;
}
