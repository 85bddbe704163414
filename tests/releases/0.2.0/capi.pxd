# The C interface for Cython: `from swarmin.capi cimport ...`.
# Generated from swarmin.h, which documents each name.
from libc.stdint cimport int64_t, uint64_t


cdef extern from "swarmin.h" nogil:
    const char *SWARMIN_VERSION
    enum: SWARMIN_MAX_DIM
    enum: SWARMIN_MAX_PARTICLES
    enum: SWARMIN_MAX_COORDINATES
    enum: SWARMIN_MAX_CONSTRAINTS
    enum: SWARMIN_MAX_JACOBIAN
    enum: SWARMIN_MAX_RESIDUALS
    enum: SWARMIN_MAX_DERIVATIVES
    enum: SWARMIN_MAX_PRIOR
    enum: SWARMIN_MAX_OUT
    enum: SWARMIN_MAX_OBJECTIVES
    enum: SWARMIN_MAX_FRONT
    enum: SWARMIN_MAX_THREADS
    const int64_t SWARMIN_NO_LIMIT
    ctypedef enum swarmin_status:
        SWARMIN_OK
        SWARMIN_ERROR_ARGUMENT
        SWARMIN_ERROR_ORDER
        SWARMIN_ERROR_MEMORY
        SWARMIN_ERROR_CHECKPOINT
        SWARMIN_ERROR_CALLBACK
    ctypedef struct swarmin_error:
        swarmin_status status
        char message[512]
    const char *swarmin_version()
    const char *swarmin_kernel(swarmin_error *error)
    ctypedef enum swarmin_benchmark:
        SWARMIN_BENCHMARK_NONE
        SWARMIN_BENCHMARK_SPHERE
        SWARMIN_BENCHMARK_RASTRIGIN
        SWARMIN_BENCHMARK_ROSENBROCK
        SWARMIN_BENCHMARK_GRIEWANK
        SWARMIN_BENCHMARK_ACKLEY
        SWARMIN_BENCHMARK_TWO_N_MINIMA
        SWARMIN_BENCHMARK_LEVY
        SWARMIN_BENCHMARK_SCHWEFEL
        SWARMIN_BENCHMARK_SHUBERT
        SWARMIN_BENCHMARK_FOXHOLES
        SWARMIN_BENCHMARK_PENALIZED_1
        SWARMIN_BENCHMARK_PENALIZED_2
        SWARMIN_BENCHMARK_SCHWEFEL_2_22
        SWARMIN_BENCHMARK_SCHWEFEL_2_21
        SWARMIN_BENCHMARK_STEP
        SWARMIN_BENCHMARK_NOISY_QUARTIC
        SWARMIN_BENCHMARK_SCHWEFEL_1_2
        SWARMIN_BENCHMARK_LEVY_MONTALVO
        SWARMIN_BENCHMARK_SCHAFFER
        SWARMIN_BENCHMARK_STYBLINSKI_TANG
        SWARMIN_BENCHMARK_SHUBERT_SUM
        SWARMIN_BENCHMARK_COSINE_GRID
        SWARMIN_BENCHMARK_ELLIPTIC
        SWARMIN_BENCHMARK_DIFFERENT_POWERS
        SWARMIN_BENCHMARK_OFFSET_SPHERE
        SWARMIN_BENCHMARK_ALPINE
        SWARMIN_BENCHMARK_BOOTH
        SWARMIN_BENCHMARK_BEALE
        SWARMIN_BENCHMARK_HIMMELBLAU
    ctypedef struct swarmin_benchmark_info:
        const char *name
        const char *note
        size_t min_dim
        size_t max_dim
    const swarmin_benchmark_info *swarmin_benchmark_describe(swarmin_benchmark benchmark)
    swarmin_status swarmin_benchmark_box(swarmin_benchmark benchmark, size_t dim, double *lower, double *upper, double *minimum, swarmin_error *error)
    swarmin_status swarmin_benchmark_evaluate(swarmin_benchmark benchmark, size_t count, size_t dim, const double *points, double *values, uint64_t seed, int64_t nfev, swarmin_error *error)
    ctypedef enum swarmin_kind:
        SWARMIN_REAL
        SWARMIN_INTEGER
        SWARMIN_LOG
        SWARMIN_CHOICE
        SWARMIN_CATEGORY
    ctypedef int (*swarmin_constraint_function)(size_t dim, const double *x, double *values, void *user) noexcept nogil
    ctypedef int (*swarmin_jacobian_function)(size_t dim, const double *x, double *jacobian, void *user) noexcept nogil
    ctypedef struct swarmin_problem:
        size_t size
        size_t dim
        const double *lower
        const double *upper
        const swarmin_kind *kinds
        const size_t *choice_counts
        const double *choices
        size_t x0_count
        const double *x0
        size_t constraint_count
        const double *constraint_lower
        const double *constraint_upper
        swarmin_constraint_function constraints
        void *constraint_user
        swarmin_jacobian_function constraint_jacobian
        size_t output_count
        const double *output_lower
        const double *output_upper
        size_t prior_count
        const double *prior_points
        const double *prior_values
        size_t residual_count
        size_t with_derivatives
        swarmin_jacobian_function derivatives
        void *derivatives_user
        size_t objective_count
    void swarmin_problem_init_sized(swarmin_problem *problem, size_t size, size_t dim, const double *lower, const double *upper)
    void swarmin_problem_init(swarmin_problem *problem, size_t dim, const double *lower, const double *upper)
    ctypedef enum swarmin_method:
        SWARMIN_AUTO
        SWARMIN_PSO
        SWARMIN_QIPSO
        SWARMIN_REDUCTION
        SWARMIN_SBPSO
        SWARMIN_GPSO
        SWARMIN_IGPSO
        SWARMIN_GIPSO
        SWARMIN_SMPSO
    ctypedef enum swarmin_goal:
        SWARMIN_BEST_POINT
        SWARMIN_ALL_MINIMA
        SWARMIN_GLOBAL_MINIMA
        SWARMIN_FRONT
    ctypedef enum swarmin_topology:
        SWARMIN_TOPOLOGY_GLOBAL
        SWARMIN_TOPOLOGY_RING
        SWARMIN_TOPOLOGY_VON_NEUMANN
        SWARMIN_TOPOLOGY_RANDOM
    ctypedef enum swarmin_boundary:
        SWARMIN_BOUNDARY_REFLECT
        SWARMIN_BOUNDARY_CLAMP
        SWARMIN_BOUNDARY_RANDOM
    ctypedef enum swarmin_history_level:
        SWARMIN_HISTORY_OFF
        SWARMIN_HISTORY_SUMMARY
        SWARMIN_HISTORY_POSITIONS
    ctypedef struct swarmin_options:
        size_t size
        swarmin_method method
        swarmin_goal goal
        swarmin_history_level history
        uint64_t seed
        int64_t maxfev
        int64_t maxiter
        double maxtime
        double target
        double tol
        double threshold
        int64_t batch
        int64_t particles
        double inertia_start
        double inertia_end
        double c1
        double c2
        double vmax
        swarmin_topology topology
        swarmin_boundary boundary
        int64_t final_particles
        int64_t factor
        double r1
        double r2
        double c3
        double clump
        double expected
        int64_t growth
        int64_t stages
        int64_t lattice
        int64_t halton_start
        double c
        double insensitivity
        double radius
        int64_t noisy
        int64_t maximize
        int64_t asynchronous
        int64_t front_size
    void swarmin_options_init_sized(swarmin_options *options, size_t size, swarmin_method method)
    void swarmin_options_init(swarmin_options *options, swarmin_method method)
    swarmin_status swarmin_options_check(const swarmin_options *options, swarmin_error *error)
    ctypedef struct swarmin_optimizer:
        pass
    swarmin_status swarmin_create(const swarmin_problem *problem, const swarmin_options *options, swarmin_optimizer **optimizer, swarmin_error *error)
    void swarmin_destroy(swarmin_optimizer *optimizer)
    int swarmin_done(const swarmin_optimizer *optimizer)
    size_t swarmin_row_size(const swarmin_optimizer *optimizer)
    swarmin_status swarmin_ask(swarmin_optimizer *optimizer, const double **points, size_t *count, swarmin_error *error)
    swarmin_status swarmin_tell(swarmin_optimizer *optimizer, const double *values, size_t count, swarmin_error *error)
    swarmin_status swarmin_tell_some(swarmin_optimizer *optimizer, const double *values, size_t count, swarmin_error *error)
    swarmin_status swarmin_ask_with_ids(swarmin_optimizer *optimizer, const double **points, const int64_t **ids, size_t *count, swarmin_error *error)
    swarmin_status swarmin_tell_by_id(swarmin_optimizer *optimizer, const int64_t *ids, const double *values, size_t count, swarmin_error *error)
    swarmin_status swarmin_tell_points(swarmin_optimizer *optimizer, const double *points, const double *values, size_t count, swarmin_error *error)
    swarmin_status swarmin_ask_more(swarmin_optimizer *optimizer, size_t wanted, const double **points, const int64_t **ids, size_t *count, swarmin_error *error)
    swarmin_status swarmin_get_out(swarmin_optimizer *optimizer, const double **points, const int64_t **ids, size_t *count, swarmin_error *error)
    void swarmin_request_stop(swarmin_optimizer *optimizer)
    swarmin_status swarmin_set_limits(swarmin_optimizer *optimizer, const swarmin_options *options, swarmin_error *error)
    ctypedef double (*swarmin_point_function)(size_t dim, const double *x, void *user) noexcept nogil
    ctypedef void (*swarmin_batch_function)(size_t count, size_t dim, const double *points, double *values, void *user) noexcept nogil
    ctypedef void (*swarmin_outputs_function)(size_t dim, const double *x, double *values, void *user) noexcept nogil
    ctypedef enum swarmin_verdict:
        SWARMIN_EVALUATED
        SWARMIN_FAILED
        SWARMIN_ABANDON
    ctypedef swarmin_verdict (*swarmin_fallible_function)(size_t dim, const double *x, double *values, void *user) noexcept nogil
    ctypedef swarmin_verdict (*swarmin_fallible_batch_function)(size_t count, size_t dim, const double *points, double *values, void *user) noexcept nogil
    ctypedef int (*swarmin_poll_function)(void *user) noexcept nogil
    void swarmin_set_poll(swarmin_optimizer *optimizer, swarmin_poll_function poll, void *user)
    ctypedef struct swarmin_objective:
        size_t size
        swarmin_benchmark benchmark
        swarmin_point_function point
        swarmin_batch_function batch
        void *user
        size_t threads
        swarmin_poll_function poll
        void *poll_user
        swarmin_outputs_function outputs
        swarmin_fallible_function fallible
        swarmin_fallible_batch_function fallible_batch
    void swarmin_objective_init_sized(swarmin_objective *objective, size_t size)
    void swarmin_objective_init(swarmin_objective *objective)
    swarmin_status swarmin_run(swarmin_optimizer *optimizer, const swarmin_objective *objective, swarmin_error *error)
    swarmin_status swarmin_run_for(swarmin_optimizer *optimizer, const swarmin_objective *objective, int64_t iterations, double seconds, swarmin_error *error)
    ctypedef enum swarmin_stop:
        SWARMIN_STOP_RUNNING
        SWARMIN_STOP_TARGET
        SWARMIN_STOP_MAXFEV
        SWARMIN_STOP_MAXITER
        SWARMIN_STOP_MAXTIME
        SWARMIN_STOP_CONVERGED
        SWARMIN_STOP_CLUMPED
        SWARMIN_STOP_AGREED
        SWARMIN_STOP_NO_NEW_MINIMA
        SWARMIN_STOP_UNBOUNDED
        SWARMIN_STOP_INFEASIBLE
        SWARMIN_STOP_CALLBACK
    ctypedef struct swarmin_result:
        size_t dim
        const double *x
        double fun
        double maxcv
        int64_t nfev
        int64_t nit
        uint64_t seed
        swarmin_stop stop
        int success
        const char *message
        int64_t nfail
        int wrong_derivatives
    const swarmin_result *swarmin_get_result(swarmin_optimizer *optimizer)
    ctypedef struct swarmin_minima:
        size_t count
        const double *x
        const double *fun
        int complete
    swarmin_status swarmin_get_minima(swarmin_optimizer *optimizer, const swarmin_minima **minima, swarmin_error *error)
    ctypedef struct swarmin_front:
        size_t count
        size_t objective_count
        const double *x
        const double *fun
        int complete
    swarmin_status swarmin_get_front(swarmin_optimizer *optimizer, const swarmin_front **front, swarmin_error *error)
    ctypedef struct swarmin_history:
        size_t count
        const double *fun
        const int64_t *nfev
        const int64_t *particles
        const double *diversity
        const double *positions
    const swarmin_history *swarmin_get_history(swarmin_optimizer *optimizer)
    const swarmin_options *swarmin_get_options_sized(const swarmin_optimizer *optimizer, size_t size)
    const swarmin_options *swarmin_get_options(const swarmin_optimizer *optimizer)
    uint64_t swarmin_run_seed(uint64_t seed, size_t run)
    ctypedef int (*swarmin_collect_function)(size_t run, swarmin_optimizer *optimizer, void *user) noexcept nogil
    swarmin_status swarmin_minimize_many(const swarmin_problem *problem, const swarmin_options *options, const swarmin_objective *objective, size_t runs, void **run_users, swarmin_collect_function collect, void *user, swarmin_error *error)
    size_t swarmin_saved_size(const swarmin_optimizer *optimizer)
    swarmin_status swarmin_save(const swarmin_optimizer *optimizer, void *buffer, size_t capacity, swarmin_error *error)
    swarmin_status swarmin_load(const void *buffer, size_t length, swarmin_constraint_function constraints, void *constraint_user, swarmin_optimizer **optimizer, swarmin_error *error)
    void swarmin_set_constraint_jacobian(swarmin_optimizer *optimizer, swarmin_jacobian_function jacobian)
    void swarmin_set_derivatives(swarmin_optimizer *optimizer, swarmin_jacobian_function derivatives, void *user)
    swarmin_status swarmin_resume(const swarmin_problem *problem, const swarmin_options *options, const void *buffer, size_t length, swarmin_optimizer **optimizer, swarmin_error *error)
