# Builds the native peers; `run` calls it, with CVODES set to the compiler's arguments for that library.
OUT = ../target/peers
FLAGS = -O3 -march=native -DNDEBUG
WARNINGS = -Wall -Wextra

all: $(OUT)/cvodes_ceres $(OUT)/cvodes_adjoint $(OUT)/r3c2_limit

$(OUT)/cvodes_ceres: cvodes_ceres.cpp sensitivities.hpp models.hpp common.hpp Makefile
	$(CXX) -std=c++17 $(FLAGS) $(WARNINGS) -isystem /usr/include/eigen3 $< -o $@ $(CVODES) -lceres -lglog

$(OUT)/cvodes_adjoint: cvodes_adjoint.cpp common.hpp Makefile
	$(CXX) -std=c++17 $(FLAGS) $(WARNINGS) $< -o $@ $(CVODES)

$(OUT)/r3c2_limit: r3c2_limit.c Makefile
	$(CC) $(FLAGS) $(WARNINGS) -fcx-limited-range $< -o $@ -lm
