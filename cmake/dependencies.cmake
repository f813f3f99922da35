# The libraries that khomotopy builds on, as the one target `dependencies`. scripts/packages installs them.
find_package(OpenMP REQUIRED COMPONENTS C)
add_library(dependencies INTERFACE)

# OpenBLAS's OpenMP build shares our threads, where its other builds would fight them for the cores.
find_library(OPENBLAS_LIBRARY openblas PATH_SUFFIXES openblas-openmp REQUIRED)
find_path(OPENBLAS_INCLUDE cblas.h PATH_SUFFIXES openblas-openmp openblas REQUIRED)
target_include_directories(dependencies SYSTEM INTERFACE ${OPENBLAS_INCLUDE})

# Each shared library adds to the start-up time, and LAPACKE's would load a second LAPACK. So it is linked statically.
find_library(LAPACKE_LIBRARY NAMES liblapacke.a lapacke REQUIRED)
target_link_libraries(dependencies INTERFACE ${LAPACKE_LIBRARY})

# So is OpenBLAS, for programs; the shared library shares it with its host. Its LAPACK needs Fortran's run time.
find_library(OPENBLAS_ARCHIVE libopenblas.a PATH_SUFFIXES openblas-openmp)
find_library(FORTRAN_LIBRARY libgfortran.so.5)
if(OPENBLAS_ARCHIVE AND FORTRAN_LIBRARY)
  set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  target_link_libraries(dependencies INTERFACE "$<IF:${is_program},${OPENBLAS_ARCHIVE},${OPENBLAS_LIBRARY}>"
                                               "$<${is_program}:${FORTRAN_LIBRARY}>")
else()
  target_link_libraries(dependencies INTERFACE ${OPENBLAS_LIBRARY})
endif()

# Arb is a library of its own beside FLINT 2.
find_library(ARB_LIBRARY NAMES flint-arb arb)
if(ARB_LIBRARY)
  target_link_libraries(dependencies INTERFACE ${ARB_LIBRARY})
endif()

foreach(name flint mpfr gmp glpk lrcalc yaml)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  target_link_libraries(dependencies INTERFACE ${${name}_LIBRARY})
endforeach()
target_link_libraries(dependencies INTERFACE OpenMP::OpenMP_C m)
