# The libraries that khomotopy builds on, as the one target `dependencies`. scripts/packages installs them.
find_package(OpenMP REQUIRED COMPONENTS C)
add_library(dependencies INTERFACE)

# Most jobs are small, and each shared library adds to the start-up time. So programs link a library and those that it
# needs statically, if all their archives are there. The shared library shares them with its host.
function(add_dependency shared)
  set(archives)
  foreach(name ${ARGN})
    find_library(${name}_ARCHIVE lib${name}.a HINTS ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES} PATH_SUFFIXES openblas-openmp)
    list(APPEND archives ${${name}_ARCHIVE})
  endforeach()
  if(archives MATCHES NOTFOUND OR NOT KHOMOTOPY_STATIC OR APPLE)
    set(archives ${shared})
  else()
    set(${ARGV1}_IS_STATIC ON PARENT_SCOPE)
  endif()
  set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  list(TRANSFORM archives REPLACE ".+" "$<${is_program}:\\0>")
  list(TRANSFORM shared REPLACE ".+" "$<$<NOT:${is_program}>:\\0>")
  target_link_libraries(dependencies INTERFACE ${archives} ${shared})
endfunction()

# LAPACKE's shared library would load a second LAPACK.
find_library(LAPACKE_LIBRARY NAMES liblapacke.a lapacke REQUIRED)
target_link_libraries(dependencies INTERFACE ${LAPACKE_LIBRARY})

# OpenBLAS's OpenMP build shares our threads, where its other builds would fight them for the cores.
find_library(OPENBLAS_LIBRARY openblas PATH_SUFFIXES openblas-openmp REQUIRED)
find_path(OPENBLAS_INCLUDE cblas.h PATH_SUFFIXES openblas-openmp openblas REQUIRED)
target_include_directories(dependencies SYSTEM INTERFACE ${OPENBLAS_INCLUDE})
add_dependency(${OPENBLAS_LIBRARY} openblas gfortran quadmath)

foreach(name flint mpfr gmp glpk gsl lrcalc yaml)
  find_library(${name}_LIBRARY ${name} REQUIRED)
endforeach()
add_dependency(${glpk_LIBRARY} glpk amd colamd suitesparseconfig z ltdl)
add_dependency(${yaml_LIBRARY} yaml)
add_dependency(${gsl_LIBRARY} gsl)

# Debian has no archive of FLINT, and builds it to bind its 5,500 symbols at start-up. The loader looks for each in one
# library after another, so FLINT comes first.
target_link_libraries(dependencies INTERFACE ${flint_LIBRARY})

# Arb is a library of its own beside FLINT 2.
find_library(ARB_LIBRARY NAMES flint-arb arb)
if(ARB_LIBRARY)
  target_link_libraries(dependencies INTERFACE ${ARB_LIBRARY})
endif()
target_link_libraries(dependencies INTERFACE ${mpfr_LIBRARY} ${gmp_LIBRARY} ${lrcalc_LIBRARY})

if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  target_compile_options(dependencies INTERFACE ${OpenMP_C_FLAGS})
  add_dependency("${OpenMP_C_LIBRARIES}" gomp)
else()
  target_link_libraries(dependencies INTERFACE OpenMP::OpenMP_C)
endif()
target_link_libraries(dependencies INTERFACE m)
