# Builds the native peers; `run` calls it.
OUT = ../target/peers
FLAGS = -O3 -march=native -DNDEBUG
WARNINGS = -Wall -Wextra
LIBRARIES = -lsundials_cvodes -lsundials_nvecserial

all: $(OUT)/cvodes_ceres $(OUT)/cvodes_adjoint $(OUT)/r3c2_limit

$(OUT)/cvodes_ceres: cvodes_ceres.cpp sensitivities.hpp models.hpp common.hpp Makefile
	$(CXX) -std=c++17 $(FLAGS) $(WARNINGS) -isystem /usr/include/eigen3 $< -o $@ $(LIBRARIES) -lceres -lglog

$(OUT)/cvodes_adjoint: cvodes_adjoint.cpp common.hpp Makefile
	$(CXX) -std=c++17 $(FLAGS) $(WARNINGS) $< -o $@ $(LIBRARIES)

$(OUT)/r3c2_limit: r3c2_limit.c Makefile
	$(CC) $(FLAGS) $(WARNINGS) -fcx-limited-range $< -o $@ -lm

# Debian 12 compiles SUNDIALS without optimization. This is what the peers use of it, optimized, to be preloaded
# in its place. `run` links the folder of the sources to $(OUT)/sundials.
PARTS = cvodes nvector/serial sunmatrix/band sunmatrix/dense sunlinsol/band sunlinsol/dense \
	sunnonlinsol/newton sunnonlinsol/fixedpoint sundials
SOURCES = $(filter-out %xbraid.c %profiler.c,$(wildcard $(PARTS:%=$(OUT)/sundials/src/%/[cns]*.c)))

$(OUT)/libsundials_rebuilt.so: $(SOURCES) Makefile
	$(CC) $(FLAGS) -flto=auto -fPIC -shared -fno-semantic-interposition -Wl,-Bsymbolic \
		-I$(OUT)/sundials/include -I$(OUT)/sundials/src -I$(OUT)/sundials/src/sundials $(SOURCES) -o $@ -lm
