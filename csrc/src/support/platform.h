/* All that the core needs from the operating system: a clock, and threads that share a lock. */
#ifndef SWARMIN_PLATFORM_H
#define SWARMIN_PLATFORM_H

#include "../common.h"

/* Seconds on a clock that never goes back. */
double sw_now(void);

/* Threads that all run one function. They share a lock, and a signal to wait on. */
typedef struct sw_team sw_team;

/* Starts up to `threads` threads; fewer if the system refuses some, and NULL if it refuses all. */
sw_team *sw_team_start(size_t threads, void (*work)(sw_team *team, void *shared), void *shared);

/* Waits for every thread to return, and frees the team. */
void sw_team_join(sw_team *team);

size_t sw_team_size(const sw_team *team);
void sw_team_lock(sw_team *team);
void sw_team_unlock(sw_team *team);
void sw_team_signal(sw_team *team);

/* Gives up the lock until a signal comes, or about `seconds` (which may be INFINITY) pass. */
void sw_team_wait(sw_team *team, double seconds);

#endif
