#include "qp.h"

#include "../support/vectors.h"

#define FEW_WALLS 48 /* up to here the active-set method alone is the quicker */
#define MOST_NEWTON_STEPS 40
#define BISECTIONS 60
#define COMPLIANCE 1e-9 /* of a clipped coordinate: without any, a Newton step might not exist */
#define ON_WALL 1e-9    /* of the step's length */

void swarmin__qp_create(sw_qp *qp, sw_pool *pool, sw_watch *watch, size_t rows, size_t n) {
    swarmin__active_set_create(&qp->set, pool, watch, rows, n);
    qp->held = swarmin__allocate(pool, n, sizeof(bool));
    qp->held_high = swarmin__allocate(pool, n, sizeof(bool));
    double **vectors[] = {&qp->start, &qp->pull, &qp->pull_change, &qp->compliance, &qp->trial};
    for (size_t i = 0; i < SW_COUNT(vectors); i++) *vectors[i] = sw_reals(pool, n);
    qp->duals = sw_reals(pool, rows);
}

static double inverse_at(const double *diagonal, size_t k) { return diagonal ? diagonal[k] : 1; }

static double clip(const sw_qp *qp, size_t k, double step) {
    return sw_clamp(step, qp->set.low[qp->set.rows + k], qp->set.high[qp->set.rows + k]);
}

/* The part of the dual function that the rows' limits give. */
static double support(const sw_active_set *set, const double *multipliers) {
    double sum = 0;
    for (size_t i = 0; i < set->rows; i++)
        if (multipliers[i] != 0)
            sum += multipliers[i] * (multipliers[i] > 0 ? set->low : set->high)[i];
    return sum;
}

/* For multipliers that pull by J'lambda, the Lagrangian's minimiser is this, clipped to the box. */
static double pulled(const sw_qp *qp, const double *diagonal, size_t k, double pull) {
    return qp->start[k] + inverse_at(diagonal, k) * pull;
}

static bool dual_rises_at(const sw_qp *qp, const double *diagonal, double gain, double share) {
    for (size_t k = 0; k < qp->set.n; k++) {
        double pull = qp->pull[k] + share * qp->pull_change[k];
        gain -= qp->pull_change[k] * clip(qp, k, pulled(qp, diagonal, k, pull));
    }
    return gain >= 0;
}

/* Moves the duals towards the set's multipliers for as long as the dual function rises. */
static swarmin_status search_line(sw_qp *qp, const double *diagonal, swarmin_error *error) {
    const sw_active_set *set = &qp->set;
    size_t n = set->n;
    for (size_t k = 0; k < n; k++) qp->pull_change[k] = -qp->pull[k];
    for (size_t i = 0; i < set->rows; i++)
        if (set->multipliers[i] != 0)
            sw_add_scaled(qp->pull_change, set->multipliers[i], set->jacobian + i * n, n);
    double gain = support(set, set->multipliers) - support(set, qp->duals), rising = 0, falling = 1;
    if (dual_rises_at(qp, diagonal, gain, 1)) rising = 1;
    for (int i = 0; i < BISECTIONS && falling - rising > 1e-3 * falling; i++) {
        SW_TRY(sw_watch_count(set->watch, 4 * n, error));
        double middle = (rising + falling) / 2;
        if (dual_rises_at(qp, diagonal, gain, middle))
            rising = middle;
        else
            falling = middle;
    }
    sw_add_scaled(qp->pull, falling, qp->pull_change, n);
    for (size_t i = 0; i < set->rows; i++)
        qp->duals[i] += falling * (set->multipliers[i] - qp->duals[i]);
    return SWARMIN_OK;
}

/* Holds the coordinates that the present pull clips. Returns whether that changed anything. */
static bool hold_clipped(sw_qp *qp, const double *diagonal) {
    bool changed = false;
    for (size_t k = 0; k < qp->set.n; k++) {
        double free = pulled(qp, diagonal, k, qp->pull[k]), clipped = clip(qp, k, free);
        changed |= qp->held[k] != (clipped != free) || qp->held_high[k] != (clipped < free);
        qp->held[k] = clipped != free;
        qp->held_high[k] = clipped < free;
        qp->compliance[k] = inverse_at(diagonal, k) * (qp->held[k] ? COMPLIANCE : 1);
        qp->trial[k] = clipped - qp->compliance[k] * qp->pull[k];
    }
    return changed;
}

/* With a diagonal metric, from qp->start. */
static swarmin_status solve_on_many_walls(sw_qp *qp, const double *diagonal, double *step,
                                          sw_qp_outcome *outcome, swarmin_error *error) {
    sw_active_set *set = &qp->set;
    sw_fill(qp->pull, 0, set->n);
    sw_fill(qp->duals, 0, set->rows);
    hold_clipped(qp, diagonal);
    for (int newton = 0; newton < MOST_NEWTON_STEPS; newton++) {
        SW_TRY(swarmin__active_set_solve(set, &(sw_metric){.diagonal = qp->compliance}, 0,
                                         qp->trial, outcome, error));
        if (*outcome != SW_QP_SOLVED) break;
        SW_TRY(search_line(qp, diagonal, error));
        if (!hold_clipped(qp, diagonal)) break;
    }
    for (size_t k = 0; k < set->n; k++)
        step[k] = qp->held[k] ? clip(qp, k, pulled(qp, diagonal, k, qp->pull[k])) : qp->start[k];
    sw_metric rest = {.diagonal = diagonal, .held = qp->held};
    return swarmin__active_set_solve(set, &rest, set->most_walls, step, outcome, error);
}

static size_t few_walls(const sw_qp *qp) { return sw_min_size(FEW_WALLS, qp->set.most_walls); }

swarmin_status swarmin__qp_project(sw_qp *qp, const double *jacobian, double *step, bool *solved,
                                   swarmin_error *error) {
    sw_qp_outcome outcome;
    swarmin__active_set_use(&qp->set, jacobian);
    sw_copy(qp->start, step, qp->set.n);
    SW_TRY(
        swarmin__active_set_solve(&qp->set, &(sw_metric){0}, few_walls(qp), step, &outcome, error));
    if (outcome == SW_QP_TOO_MANY_WALLS)
        SW_TRY(solve_on_many_walls(qp, NULL, step, &outcome, error));
    *solved = outcome == SW_QP_SOLVED;
    return SWARMIN_OK;
}

/* The Newton step of the coordinates that are not held; those that are keep their step. */
static void start_free_coordinates(sw_qp *qp, const double *gradient, const sw_metric *metric,
                                   double *step) {
    size_t n = qp->set.n;
    for (size_t k = 0; k < n; k++)
        qp->trial[k] = metric->held && metric->held[k] ? 0 : -gradient[k];
    metric->apply(metric->context, qp->trial);
    for (size_t k = 0; k < n; k++)
        if (!(metric->held && metric->held[k])) step[k] = qp->trial[k];
}

swarmin_status swarmin__qp_minimise(sw_qp *qp, const double *jacobian, const double *gradient,
                                    sw_metric metric, double *step, swarmin_error *error) {
    sw_active_set *set = &qp->set;
    size_t n = set->n;
    sw_qp_outcome outcome;
    swarmin__active_set_use(set, jacobian);
    start_free_coordinates(qp, gradient, &metric, step);
    SW_TRY(swarmin__active_set_solve(set, &metric, few_walls(qp), step, &outcome, error));
    if (outcome != SW_QP_TOO_MANY_WALLS) return SWARMIN_OK;

    for (size_t k = 0; k < n; k++) qp->start[k] = -metric.diagonal[k] * gradient[k];
    SW_TRY(solve_on_many_walls(qp, metric.diagonal, step, &outcome, error));

    /* As in Bertsekas's two-metric projection, the whole metric then moves all coordinates but
     * those that are on a wall and are to stay there. If that fails, the diagonal's step stands. */
    double *better = qp->start, on_wall = ON_WALL * sw_largest_size(step, n);
    sw_copy(better, step, n);
    sw_copy(qp->duals, set->multipliers, set->rows);
    for (size_t k = 0; k < n; k++) qp->held[k] &= fabs(step[k]) <= on_wall;
    metric.held = qp->held;
    start_free_coordinates(qp, gradient, &metric, better);
    SW_TRY(swarmin__active_set_solve(set, &metric, few_walls(qp), better, &outcome, error));
    if (outcome == SW_QP_SOLVED)
        sw_copy(step, better, n);
    else
        sw_copy(set->multipliers, qp->duals, set->rows);
    return SWARMIN_OK;
}
