/* Prints the numbers of an exported model.c, as driver.rs does. MODEL is the model's name. */

#include "model.c"

#include <stdio.h>
#include <stdlib.h>

#define PASTE(a, b) a##_##b
#define JOIN(a, b) PASTE(a, b)
#define M(name) JOIN(MODEL, name)

static void print(const char *key, const double *values, int count) {
    for (int i = 0; i < count; i++) printf("%s %.17g\n", key, values[i]);
}

static void require(const char *error) {
    if (error) fprintf(stderr, "%s\n", error), exit(1);
}

int main(int argc, char **argv) {
    M(setting) set[16];
    for (int i = 0; i < argc / 2; i++) set[i] = (M(setting)){argv[2 * i + 1], atof(argv[2 * i + 2])};
    M(point) point;
    require(M(init)(&point, set, argc / 2));
    for (int i = 0; M(params)[i]; i++) printf("param:%s %.17g\n", M(params)[i], point.params[i]);
    print("k", point.k, M(SPECIES));
    print("D", point.D, M(SPECIES));
    print("wall", (double[]){point.velocity, point.width}, 2);
    print("sphaleron", (double[]){point.sphaleron_rate, point.washout, point.entropy, point.prefactor}, 4);
    const double z[] = {-1e3, -0.11, 0.0, 0.23, 1e3};
    for (int i = 0; i < 5; i++) {
        double L[M(SPECIES) * M(SPECIES)], S[M(SPECIES)];
        require(M(matrix)(&point, z[i], L));
        require(M(source)(&point, z[i], S));
        print("L", L, M(SPECIES) * M(SPECIES));
        print("S", S, M(SPECIES));
    }
    return 0;
}
