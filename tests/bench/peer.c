/* The other side of the race, on the matrices in the file.
 *
 *     peer eig SOLVER ORDERING TARGET COUNT TOLERANCE BASIS   SLEPc's TOAR with shift and invert
 *     peer lu  SOLVER ORDERING TARGET                         one LU of Q(TARGET)
 *
 * SOLVER is mumps or umfpack, and ORDERING is its own number for one: ICNTL(7) or UMFPACK_ORDERING.
 * PETSc's options, such as -pep_view or -log_view, may follow. */
#include "bench/job.h"

#include <slepcpep.h>
#include <stdlib.h>
#include <string.h>
#include <umfpack.h>

static void check(PetscErrorCode code)
{
    if (code != 0)
        job_fail("PETSc failed with error %d", (int)code);
}

/* Our compressed columns are the compressed rows of the transpose. */
static Mat to_petsc(const SparseMatrix *matrix)
{
    const size_t entries = matrix->start[matrix->size];
    Pool pool = {0};
    PetscInt *start = job_take(&pool, matrix->size + 1, sizeof *start);
    PetscInt *row = job_take(&pool, entries, sizeof *row);
    for (size_t j = 0; j <= matrix->size; j++)
        start[j] = (PetscInt)matrix->start[j];
    for (size_t k = 0; k < entries; k++)
        row[k] = matrix->row[k];
    const PetscInt size = (PetscInt)matrix->size;
    Mat transpose, result;
    check(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, size, size, start, row, matrix->value,
                                    &transpose));
    check(MatTranspose(transpose, MAT_INITIAL_MATRIX, &result));
    check(MatDestroy(&transpose));
    pool_release(&pool);
    return result;
}

static bool is_umfpack(const char *solver)
{
    return strcmp(solver, MATSOLVERUMFPACK) == 0;
}

static void choose_ordering(const char *solver, const char *ordering)
{
    static const char *const names[] = {
        [UMFPACK_ORDERING_CHOLMOD] = "cholmod",
        [UMFPACK_ORDERING_AMD] = "amd",
        [UMFPACK_ORDERING_METIS] = "metis",
    };
    const size_t number = strtoul(ordering, NULL, 10);
    if (!is_umfpack(solver))
        check(PetscOptionsSetValue(NULL, "-st_mat_mumps_icntl_7", ordering));
    else if (number < LENGTH(names) && names[number])
        check(PetscOptionsSetValue(NULL, "-st_mat_umfpack_ordering", names[number]));
    else
        job_fail("UMFPACK has no ordering %s here", ordering);
}

/* ---- The eigenproblem. ---- */

/* A0 is given the pattern of the whole sum, as Q(0) has it. SLEPc then forms Q(shift) in place,
 * which is faster, and the iteration never multiplies by A0. */
static size_t load(PEP pep, ST st)
{
    Pool pool = {0};
    SparseMatrix term = matrices_at(0, &pool);
    const size_t size = term.size;
    Mat terms[MOST_TERMS] = {to_petsc(&term)};
    FILE *file = matrices_open("rb");
    PetscInt count = 0;
    for (; count < MOST_TERMS && matrices_read(file, &pool, &term); count++) {
        if (count > 0)
            terms[count] = to_petsc(&term);
        pool_release(&pool);
    }
    fclose(file);
    check(PEPSetOperators(pep, count, terms));
    check(STSetMatStructure(st, SUBSET_NONZERO_PATTERN));
    while (count > 0)
        check(MatDestroy(&terms[--count]));
    return size;
}

static void shift_and_invert(ST st, const char *solver)
{
    KSP ksp;
    PC pc;
    check(STSetType(st, STSINVERT));
    check(STGetKSP(st, &ksp));
    check(KSPSetType(ksp, KSPPREONLY));
    check(KSPGetPC(ksp, &pc));
    check(PCSetType(pc, PCLU));
    check(PCFactorSetMatSolverType(pc, solver));
}

static Eigenpair *take_pairs(PEP pep, PetscInt count, size_t size, Pool *pool)
{
    PetscInt converged;
    check(PEPGetConverged(pep, &converged));
    if (converged < count)
        job_fail("SLEPc found %d of %d eigenvalues", (int)converged, (int)count);
    Eigenpair *pairs = job_take(pool, (size_t)count, sizeof *pairs);
    for (PetscInt i = 0; i < count; i++) {
        Vec vector;
        pairs[i].vector = job_take(pool, size, sizeof(cplx));
        check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)size, pairs[i].vector, &vector));
        check(PEPGetEigenpair(pep, i, &pairs[i].value, NULL, vector, NULL));
        check(VecDestroy(&vector));
    }
    return pairs;
}

static void eig(const char *solver, double target, PetscInt count, double tolerance, PetscInt basis)
{
    PEP pep;
    ST st;
    check(PEPCreate(PETSC_COMM_SELF, &pep));
    check(PEPGetST(pep, &st));
    const size_t size = load(pep, st);
    shift_and_invert(st, solver);
    check(PEPSetType(pep, PEPTOAR));
    check(PEPSetProblemType(pep, PEP_GENERAL));
    /* Scaling by the target gains SLEPc a digit over the factor that it would choose. */
    check(PEPSetScale(pep, PEP_SCALE_SCALAR, target, NULL, NULL, PETSC_DECIDE, PETSC_DECIDE));
    check(PEPSetTarget(pep, target));
    check(PEPSetWhichEigenpairs(pep, PEP_TARGET_MAGNITUDE));
    check(PEPSetDimensions(pep, count, basis, PETSC_DEFAULT));
    check(PEPSetTolerances(pep, tolerance, 100));
    check(PEPSetFromOptions(pep));

    const double start = run_seconds();
    check(PEPSetUp(pep));
    const double factored = run_seconds();
    check(PEPSolve(pep));
    const double end = run_seconds();

    Pool pool = {0};
    const Eigenpair *pairs = take_pairs(pep, count, size, &pool);
    check(PEPDestroy(&pep));
    printf("{\"unknowns\": %zu, ", size);
    print_pairs(pairs, (size_t)count);
    printf(", \"version\": \"%d.%d.%d\", \"seconds\": {\"factor\": %g, \"iterate\": %g, "
           "\"total\": %g}}\n",
           SLEPC_VERSION_MAJOR, SLEPC_VERSION_MINOR, SLEPC_VERSION_SUBMINOR, factored - start,
           end - factored, end - start);
}

/* ---- The LU alone. ---- */

static LuCost mumps_lu(const SparseMatrix *matrix, const cplx *b, cplx *x)
{
    Mat a = to_petsc(matrix), factors;
    Vec right, solution;
    MatFactorInfo info;
    check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)matrix->size, b, &right));
    check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)matrix->size, x, &solution));
    check(MatFactorInfoInitialize(&info));
    check(MatGetFactor(a, MATSOLVERMUMPS, MAT_FACTOR_LU, &factors));
    check(MatSetOptionsPrefix(factors, "st_"));

    const double start = run_seconds();
    check(MatLUFactorSymbolic(factors, a, NULL, NULL, &info));
    const double analysed = run_seconds();
    check(MatLUFactorNumeric(factors, a, &info));
    LuCost cost = {analysed - start, run_seconds() - analysed, INFINITY, 0, 0};
    for (int i = 0; i < TIMED_SOLVES; i++) {
        const double before = run_seconds();
        check(MatSolve(factors, right, solution));
        cost.solve = fmin(cost.solve, run_seconds() - before);
    }
    /* INFOG(29) counts the factors' entries, or their millions if it is negative. */
    PetscInt entries;
    check(MatMumpsGetInfog(factors, 29, &entries));
    cost.entries = entries < 0 ? -1e6 * entries : entries;
    return cost;
}

static void check_umfpack(SuiteSparse_long status)
{
    if (status != UMFPACK_OK)
        job_fail("UMFPACK failed with status %ld", (long)status);
}

/* UMFPACK is called directly, since PETSc does not pass on its fill. */
static LuCost umfpack_lu(const SparseMatrix *matrix, double ordering, const cplx *b, cplx *x,
                         Pool *pool)
{
    const size_t entries = matrix->start[matrix->size];
    SuiteSparse_long *start = job_take(pool, matrix->size + 1, sizeof *start);
    SuiteSparse_long *row = job_take(pool, entries, sizeof *row);
    for (size_t j = 0; j <= matrix->size; j++)
        start[j] = (SuiteSparse_long)matrix->start[j];
    for (size_t k = 0; k < entries; k++)
        row[k] = matrix->row[k];
    const SuiteSparse_long size = (SuiteSparse_long)matrix->size;
    const double *value = (const double *)matrix->value;
    double control[UMFPACK_CONTROL], info[UMFPACK_INFO];
    umfpack_zl_defaults(control);
    control[UMFPACK_ORDERING] = ordering;
    control[UMFPACK_IRSTEP] = 0;

    void *symbolic, *numeric;
    const double begin = run_seconds();
    check_umfpack(
        umfpack_zl_symbolic(size, size, start, row, value, NULL, &symbolic, control, info));
    const double analysed = run_seconds();
    check_umfpack(umfpack_zl_numeric(start, row, value, NULL, symbolic, &numeric, control, info));
    LuCost cost = {analysed - begin, run_seconds() - analysed, INFINITY,
                   info[UMFPACK_LNZ] + info[UMFPACK_UNZ] - (double)size, 0};
    for (int i = 0; i < TIMED_SOLVES; i++) {
        const double before = run_seconds();
        check_umfpack(umfpack_zl_solve(UMFPACK_A, start, row, value, NULL, (double *)x, NULL,
                                       (const double *)b, NULL, numeric, control, info));
        cost.solve = fmin(cost.solve, run_seconds() - before);
    }
    return cost;
}

static void lu(const char *solver, double ordering, double target)
{
    Pool pool = {0};
    const SparseMatrix matrix = matrices_at(target, &pool);
    const cplx *b = random_vector(matrix.size, &pool);
    cplx *x = job_take(&pool, matrix.size, sizeof *x);
    LuCost cost =
        is_umfpack(solver) ? umfpack_lu(&matrix, ordering, b, x, &pool) : mumps_lu(&matrix, b, x);
    cost.error = solve_error(&matrix, x, b);
    print_lu(matrix.size, cost);
}

int main(int argc, char **argv)
{
    const bool is_eig = argc >= 8 && strcmp(argv[1], "eig") == 0;
    if (!is_eig && !(argc >= 5 && strcmp(argv[1], "lu") == 0))
        job_fail("usage: peer eig|lu SOLVER ORDERING TARGET [COUNT TOLERANCE BASIS]");
    check(SlepcInitialize(&argc, &argv, NULL, NULL));
    choose_ordering(argv[2], argv[3]);
    const double target = strtod(argv[4], NULL);
    if (is_eig)
        eig(argv[2], target, (PetscInt)strtol(argv[5], NULL, 10), strtod(argv[6], NULL),
            (PetscInt)strtol(argv[7], NULL, 10));
    else
        lu(argv[2], strtod(argv[3], NULL), target);
    check(SlepcFinalize());
    return EXIT_SUCCESS;
}
