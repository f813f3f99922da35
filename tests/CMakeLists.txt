if(KHOMOTOPY_FUZZ)
  foreach(reader job polynomial phcpack msolve bertini certificate checkpoint)
    add_executable(fuzz_${reader} fuzz/${reader}.c)
    target_include_directories(fuzz_${reader} PRIVATE .)
    target_link_libraries(fuzz_${reader} PRIVATE archive)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  endforeach()
  return()
endif()

find_library(CMOCKA_LIBRARY cmocka REQUIRED)
add_library(support STATIC support.c)
target_include_directories(support PUBLIC .)
target_compile_definitions(support PUBLIC KH_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(support PUBLIC archive ${CMOCKA_LIBRARY})

file(GLOB units CONFIGURE_DEPENDS test_*.c)
if(APPLE)
  list(FILTER units EXCLUDE REGEX test_faults)
endif()
foreach(unit ${units})
  get_filename_component(name ${unit} NAME_WE)
  add_executable(${name} ${unit})
  target_link_libraries(${name} PRIVATE support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

if(NOT APPLE)
  target_link_options(test_faults PRIVATE LINKER:--wrap=kh_homotopy_solve,--wrap=kh_random_prime,--wrap=kh_upper_bound)
endif()

# The system's Python is the one that sees the distribution's packages.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME layers COMMAND ${PYTHON} -B ${PROJECT_SOURCE_DIR}/scripts/check-layers $<TARGET_OBJECTS:core>
         COMMAND_EXPAND_LISTS)
set(suites examples files input)
if(NOT KHOMOTOPY_SANITIZE)
  list(APPEND suites limits long_runs report install)
endif()
foreach(suite ${suites})
  add_test(NAME command_${suite} COMMAND ${PYTHON} -B -m unittest test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/command)
  set_tests_properties(command_${suite} PROPERTIES ENVIRONMENT KHOMOTOPY_BUILD=${PROJECT_BINARY_DIR})
endforeach()
if(NOT KHOMOTOPY_SANITIZE)
  add_test(NAME python COMMAND ${PYTHON} -B -m unittest WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python PROPERTIES ENVIRONMENT
                       "KHOMOTOPY_LIBRARY=$<TARGET_FILE:khomotopy>;PYTHONPATH=${PROJECT_SOURCE_DIR}/python")
  # It builds a clone, so it takes longest and should start first.
  set_tests_properties(command_install PROPERTIES COST 1000)
  # These need more of Debian than the libraries: its packaging, MPI, Chromium, or a command that holds OpenBLAS.
  set_tests_properties(command_install command_limits command_long_runs command_report PROPERTIES LABELS debian)
endif()
