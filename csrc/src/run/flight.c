#include "flight.h"

#define TICKET_WORDS 3
_Static_assert(sizeof(sw_ticket) == TICKET_WORDS * sizeof(int64_t), "tickets are saved as words");

bool swarmin__flight_reserve(sw_flight *f, sw_pool *pool, size_t count) {
    if (count <= f->room) return true;
    bool reserved = SW_RESERVE(pool, f->ids, count) && SW_RESERVE(pool, f->tickets, count) &&
                    SW_RESERVE(pool, f->points, sw_product(count, f->space->dim)) &&
                    SW_RESERVE(pool, f->positions, sw_product(count, f->space->n)) &&
                    SW_RESERVE(pool, f->notes, sw_product(count, f->space->n)) &&
                    SW_RESERVE(pool, f->violations, count) &&
                    SW_RESERVE(pool, f->feasible, count) && SW_RESERVE(pool, f->told, count) &&
                    SW_RESERVE(pool, f->keys, count);
    if (reserved) f->room = count;
    return reserved;
}

void swarmin__flight_add(sw_flight *f, const sw_deal *deal, const sw_evaluation *record) {
    size_t i = f->count++, dim = f->space->dim, n = f->space->n;
    SW_ASSERT(i < f->room);
    f->fresh++;
    f->ids[i] = f->next_id++;
    f->tickets[i] = deal->ticket;
    sw_copy(f->points + i * dim, record->point, dim);
    sw_batch_read(&deal->batch, deal->row, n, f->positions + i * n);
    sw_copy(f->notes + i * n, deal->note, n);
    f->violations[i] = record->violation;
    f->feasible[i] = record->feasible;
    f->told[i] = false;
    f->keys[i] = swarmin__point_key(record->point, dim);
}

size_t swarmin__flight_find_id(const sw_flight *f, int64_t id) {
    size_t low = 0, high = f->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (f->ids[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < f->count && f->ids[low] == id && !f->told[low] ? low : SW_NOT_FOUND;
}

size_t swarmin__flight_find_key(const sw_flight *f, uint64_t key) {
    for (size_t i = 0; i < f->count; i++)
        if (f->keys[i] == key && !f->told[i]) return i;
    return SW_NOT_FOUND;
}

static void move_entry(sw_flight *f, size_t to, size_t from) {
    size_t dim = f->space->dim, n = f->space->n;
    f->ids[to] = f->ids[from];
    f->tickets[to] = f->tickets[from];
    sw_copy(f->points + to * dim, f->points + from * dim, dim);
    sw_copy(f->positions + to * n, f->positions + from * n, n);
    sw_copy(f->notes + to * n, f->notes + from * n, n);
    f->violations[to] = f->violations[from];
    f->feasible[to] = f->feasible[from];
    f->told[to] = false;
    f->keys[to] = f->keys[from];
}

void swarmin__flight_sweep(sw_flight *f) {
    size_t kept = 0, first_fresh = f->count - f->fresh;
    for (size_t i = 0; i < f->count; i++) {
        if (f->told[i]) {
            f->fresh -= i >= first_fresh;
            continue;
        }
        if (kept != i) move_entry(f, kept, i);
        kept++;
    }
    f->count = kept;
}

/* Works out the keys, and says whether what was read holds together. */
static bool complete_entries(sw_flight *f) {
    for (size_t i = 0; i < f->count; i++) {
        const double *x = f->points + i * f->space->dim;
        f->keys[i] = swarmin__point_key(x, f->space->dim);
        bool in_order = f->ids[i] > (i ? f->ids[i - 1] : -1) && f->ids[i] < f->next_id;
        if (!in_order || f->tickets[i].batch < 0 || !swarmin__space_holds(f->space, x))
            return false;
    }
    return true;
}

void swarmin__flight_visit(sw_flight *f, sw_archive *archive) {
    archive->section = "flight";
    swarmin__visit_counter(archive, "next_id", &f->next_id);
    swarmin__visit_size(archive, "count", &f->count, 0, SWARMIN_MAX_OUT);
    swarmin__visit_size(archive, "fresh", &f->fresh, 0, f->count);
    if (sw_reading(archive) && sw_intact(archive))
        swarmin__require_memory(archive, swarmin__flight_reserve(f, archive->pool, f->count));
    if (!f->count || !sw_intact(archive)) return;
    swarmin__visit_words(archive, "ids", f->ids, f->count);
    swarmin__visit_words(archive, "tickets", f->tickets, f->count * TICKET_WORDS);
    swarmin__visit_words(archive, "points", f->points, f->count * f->space->dim);
    swarmin__visit_array(archive, "positions", &f->positions, f->count * f->space->n);
    swarmin__visit_array(archive, "notes", &f->notes, f->count * f->space->n);
    swarmin__visit_words(archive, "violations", f->violations, f->count);
    swarmin__visit_bytes(archive, "feasible", &f->feasible, f->count, 1);
    if (sw_reading(archive) && sw_intact(archive))
        swarmin__require(archive, "points", complete_entries(f));
}
