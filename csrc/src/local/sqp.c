#include "sqp.h"

#include "../support/vectors.h"

void swarmin__sqp_create(sw_sqp *sqp, const sw_context *context) {
    size_t count = context->constraints->count;
    *sqp = (sw_sqp){.constraints = context->constraints, .n = context->space->n};
    if (!count) return;
    sqp->values = sw_reals(context->pool, count);
    sqp->multipliers = sw_reals(context->pool, count);
    sqp->jacobian = sw_reals(context->pool, sw_product(count, sqp->n));
}

void swarmin__sqp_visit(sw_sqp *sqp, sw_archive *archive) {
    size_t count = sqp->constraints->count;
    swarmin__visit_array(archive, "values", &sqp->values, count);
    swarmin__visit_array(archive, "multipliers", &sqp->multipliers, count);
    swarmin__visit_array(archive, "jacobian", &sqp->jacobian, count * sqp->n);
}

swarmin_status swarmin__sqp_linearise(sw_sqp *sqp, const double *position, swarmin_error *error) {
    sw_constraints *c = sqp->constraints;
    SW_TRY(swarmin__constraints_at(c, position, sqp->values, error));
    SW_TRY(swarmin__measure_jacobian(c, position, sqp->values, error));
    swarmin__keep_jacobian(c);
    sw_copy(sqp->jacobian, c->jacobian, c->count * sqp->n);
    return SWARMIN_OK;
}

bool swarmin__sqp_is_near_constraint(const sw_sqp *sqp, double distance) {
    const sw_constraints *c = sqp->constraints;
    for (size_t i = 0; i < c->count; i++) {
        double room = sw_min(sqp->values[i] - c->lower[i], c->upper[i] - sqp->values[i]);
        if (room < distance * sw_norm(sqp->jacobian + i * sqp->n, sqp->n)) return true;
    }
    return false;
}

void swarmin__sqp_step_inside(sw_sqp *sqp, const double *position, double clearance,
                              double *inside) {
    sw_constraints *c = sqp->constraints;
    double *step = inside;
    swarmin__linearise(c, sqp->jacobian, position, sqp->values, clearance);
    sw_fill(step, 0, sqp->n);
    bool has_room = swarmin__qp_solve(&c->qp, sqp->jacobian, NULL, NULL, step);
    for (size_t k = 0; k < sqp->n; k++)
        inside[k] = sw_clamp(position[k] + (has_room ? step[k] : 0), 0, 1);
}

void swarmin__sqp_constrain_step(sw_sqp *sqp, const double *position, sw_lbfgs *hessian,
                                 double *step) {
    sw_constraints *c = sqp->constraints;
    swarmin__linearise(c, sqp->jacobian, position, sqp->values, 0);
    swarmin__qp_solve(&c->qp, sqp->jacobian, swarmin__lbfgs_apply, hessian, step);
    sw_copy(sqp->multipliers, c->qp.multipliers, c->count);
}

void swarmin__sqp_lagrangian_gradient(const sw_sqp *sqp, const double *gradient, double *out) {
    sw_copy(out, gradient, sqp->n);
    for (size_t i = 0; i < sqp->constraints->count; i++)
        sw_add_scaled(out, -sqp->multipliers[i], sqp->jacobian + i * sqp->n, sqp->n);
}
