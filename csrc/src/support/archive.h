/* The named records of saved state; docs/checkpoints.md has the format.
 *
 * Each part of a run has one visit function that names its fields, and serves to measure, write and
 * read them. Reading trusts nothing: a count or index must lie within the limits that the visit
 * gives. The first fault ends the reading, and leaves the remaining fields as they were.
 */
#ifndef SWARMIN_ARCHIVE_H
#define SWARMIN_ARCHIVE_H

#include "pool.h"

typedef struct sw_archive {
    unsigned char *out;      /* where to write; NULL when measuring or reading */
    const unsigned char *in; /* what to read; NULL otherwise */
    size_t length, at;
    const char *section; /* the first part of each record's name */
    sw_pool *pool;       /* grows the arrays that are read */
    char fault[96];      /* the name of the record that could not be read, or "" */
    bool out_of_memory;
} sw_archive;

/* Writing to NULL only measures. swarmin__archive_finish returns the whole length. */
sw_archive swarmin__archive_writer(void *out);
size_t swarmin__archive_finish(sw_archive *archive);

/* Checks the header and the checksum. */
swarmin_status swarmin__archive_reader(sw_archive *archive, const void *in, size_t length,
                                       swarmin_error *error);
swarmin_status swarmin__archive_status(const sw_archive *archive, swarmin_error *error);

static inline bool sw_reading(const sw_archive *archive) { return archive->in != NULL; }
static inline bool sw_intact(const sw_archive *archive) { return !archive->fault[0]; }

/* Marks a fault if what was read does not hold together. Returns whether all is well so far. */
bool swarmin__require(sw_archive *archive, const char *name, bool condition);

void swarmin__require_memory(sw_archive *archive, bool obtained);

void swarmin__visit_words(sw_archive *archive, const char *name, void *words, size_t count);
void swarmin__visit_size(sw_archive *archive, const char *name, size_t *value, size_t low,
                         size_t high);
void swarmin__visit_counter(sw_archive *archive, const char *name, int64_t *value);
void swarmin__visit_flag(sw_archive *archive, const char *name, bool *value);

/* `slot` points to an array from the pool, which grows to hold what is read. */
void swarmin__visit_array(sw_archive *archive, const char *name, void *slot, size_t count);
void swarmin__visit_indices(sw_archive *archive, const char *name, size_t **slot, size_t count,
                            size_t end);

/* The record takes the field's name, so renaming a field means keeping its old name here. */
#define SW_VISIT_WORDS(archive, owner, field) \
    swarmin__visit_words(archive, #field, &(owner)->field, sizeof((owner)->field) / 8)
#define SW_VISIT_SIZE(archive, owner, field, low, high) \
    swarmin__visit_size(archive, #field, &(owner)->field, low, high)
#define SW_VISIT_COUNTER(archive, owner, field) \
    swarmin__visit_counter(archive, #field, &(owner)->field)
#define SW_VISIT_FLAG(archive, owner, field) swarmin__visit_flag(archive, #field, &(owner)->field)
#define SW_VISIT_ARRAY(archive, owner, field, count) \
    swarmin__visit_array(archive, #field, &(owner)->field, count)
#define SW_VISIT_INDICES(archive, owner, field, count, end) \
    swarmin__visit_indices(archive, #field, &(owner)->field, count, end)
#define SW_VISIT_ENUM(archive, owner, field, last)                    \
    do {                                                              \
        size_t sw_value = (size_t)(owner)->field;                     \
        swarmin__visit_size(archive, #field, &sw_value, 0, last);     \
        if (sw_reading(archive)) (owner)->field = (unsigned)sw_value; \
    } while (0)

/* Given two finished archives, names the first record in which they differ, if there is one. */
bool swarmin__archives_differ(const unsigned char *a, size_t a_length, const unsigned char *b,
                              size_t b_length, char name[256]);

uint32_t swarmin__crc32(const unsigned char *bytes, size_t length);

#endif
