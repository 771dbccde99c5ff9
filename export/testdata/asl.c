/* Reads a .nl file with the AMPL solver library.
 *
 *   asl STUB        prints as JSON what it read, and the values and derivatives
 *                   at each point on standard input
 *   asl STUB CODE   writes STUB.sol with the start point, duals and that code
 */
#include "asl.h"
#include "getstub.h"

static void number(const char *name, double v) {
	if (v > negInfinity && v < Infinity)
		printf("\"%s\":%.17g,", name, v);
}

static void text(const char *s) {
	printf("\"Name\":\"");
	for (; *s; s++)
		printf(*s == '"' || *s == '\\' ? "\\%c" : "%c", *s);
	printf("\"");
}

/* The discrete variables are the last of each group of columns. */
static int discrete(ASL *asl, int j) {
	if (j < nlvb) return j >= nlvb - nlvbi;
	if (j < nlvc) return j >= nlvc - nlvci;
	if (j < nlvo) return j >= nlvo - nlvoi;
	return j >= n_var - niv - nbv;
}

/* Row n_con is the objective. */
static void evaluate(ASL *asl, int i, real *points, int count) {
	real *g = Malloc((n_var + nzc) * sizeof(real));
	printf("\"Values\":[");
	for (int k = 0; k < count; k++) {
		real *x = points + k * n_var;
		printf("%s%.17g", k ? "," : "", i < n_con ? conival(i, x, NULL) : objval(0, x, NULL));
	}
	printf("],\"Gradients\":[");
	for (int k = 0; k < count; k++) {
		real *x = points + k * n_var;
		const char *comma = "";
		printf("%s{", k ? "," : "");
		if (i < n_con) { /* through the sparse Jacobian, as a solver does */
			jacval(x, g, NULL);
			for (cgrad *c = Cgrad[i]; c; c = c->next, comma = ",")
				printf("%s\"%d\":%.17g", comma, (int)c->varno, g[c->goff]);
		} else {
			objgrd(0, x, g, NULL);
			for (ograd *o = Ograd[0]; o; o = o->next, comma = ",")
				printf("%s\"%d\":%.17g", comma, (int)o->varno, g[o->varno]);
		}
		printf("}");
	}
	printf("]}");
	free(g);
}

int main(int argc, char **argv) {
	ASL *asl = ASL_alloc(ASL_read_fg);
	FILE *nl = jac0dim(argv[1], (fint)strlen(argv[1]));
	X0 = M1zapalloc(n_var * sizeof(real));
	havex0 = M1zapalloc(n_var);
	fg_read(nl, 0);
	if (argc > 2) {
		real *duals = M1alloc((n_con + 1) * sizeof(real));
		for (int i = 0; i < n_con; i++) duals[i] = 100 + i;
		solve_result_num = atoi(argv[2]);
		amplflag = 1;
		write_sol("\nstand-in: done\n\nsecond paragraph", X0, duals, NULL);
		return 0;
	}
	int count;
	if (scanf("%d", &count) != 1) return 1;
	real *points = M1alloc(count * n_var * sizeof(real));
	for (int j = 0; j < count * n_var; j++)
		if (scanf("%lf", points + j) != 1) return 1;

	printf("{\"Vars\":[");
	for (int j = 0; j < n_var; j++) {
		printf("%s{", j ? "," : "");
		number("Lower", LUv[2 * j]);
		number("Upper", LUv[2 * j + 1]);
		if (havex0[j]) number("Start", X0[j]);
		printf("\"Discrete\":%s,", discrete(asl, j) ? "true" : "false");
		text(var_name(j));
		printf("}");
	}
	printf("],\"Rows\":[");
	for (int i = 0; i < n_con; i++) {
		printf("%s{\"Index\":%d,", i ? "," : "", i);
		number("Lower", LUrhs[2 * i]);
		number("Upper", LUrhs[2 * i + 1]);
		text(con_name(i));
		printf(",");
		evaluate(asl, i, points, count);
	}
	printf("],\"Maximize\":%s,\"Objective\":{", objtype[0] ? "true" : "false");
	evaluate(asl, n_con, points, count);
	printf("}\n");
	return 0;
}
