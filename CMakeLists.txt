cmake_minimum_required(VERSION 3.20)
project(khomotopy VERSION 0.1.0 LANGUAGES C DESCRIPTION "Solves polynomial equations in two ways, and proves the count")

option(KHOMOTOPY_TESTS "Build the tests" OFF)
option(KHOMOTOPY_MPI "Build khomotopy-mpi" OFF)
option(KHOMOTOPY_STRICT "Treat warnings as errors" OFF)
option(KHOMOTOPY_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(KHOMOTOPY_FUZZ "Build the libFuzzer harnesses; needs Clang and KHOMOTOPY_SANITIZE" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# The error bounds of the proofs, and double-double arithmetic, assume that each operation rounds once, as written.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wformat=2 -Wundef)
add_compile_definitions(_GNU_SOURCE KH_VERSION="${PROJECT_VERSION}")
# GCC 12 mistakes FLINT's types, which are arrays of one element, for their first members.
add_compile_options("$<$<C_COMPILER_ID:GNU>:-Wno-stringop-overflow;-Wno-stringop-overread>")
if(KHOMOTOPY_STRICT)
  add_compile_options(-Werror)
endif()
if(KHOMOTOPY_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(KHOMOTOPY_FUZZ)
  # An empty list here is a null pointer and a count of 0. Clang alone objects to adding the two.
  add_compile_options(-fsanitize=fuzzer-no-link -fno-sanitize=pointer-overflow)
endif()

add_library(internals INTERFACE)
target_include_directories(internals INTERFACE include src ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(internals INTERFACE dependencies)

set(page ${PROJECT_SOURCE_DIR}/src/report/page.html)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} page_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," page_bytes ${page_bytes})
file(CONFIGURE OUTPUT generated/page.inc CONTENT "${page_bytes}0\n")

file(GLOB sources CONFIGURE_DEPENDS src/*/*.c)
list(FILTER sources EXCLUDE REGEX "src/cli/|src/tracker/kernel.c")
add_library(core OBJECT ${sources})
target_link_libraries(core PRIVATE internals)
set(objects $<TARGET_OBJECTS:core>)

# One body, for each vector width and precision.
function(add_kernel name lanes parts)
  add_library(kernel_${name} OBJECT src/tracker/kernel.c)
  target_link_libraries(kernel_${name} PRIVATE internals)
  target_compile_definitions(kernel_${name} PRIVATE KH_KERNEL=kh_kernel_${name} KH_LANES=${lanes} KH_PARTS=${parts})
  target_compile_options(kernel_${name} PRIVATE ${ARGN})
  set(objects ${objects} $<TARGET_OBJECTS:kernel_${name}> PARENT_SCOPE)
endfunction()

# The same for elimination modulo a prime, whose portable copy is in the core.
function(add_row_kernel name words)
  add_library(row_kernel_${name} OBJECT src/groebner/kernel.c)
  target_link_libraries(row_kernel_${name} PRIVATE internals)
  target_compile_definitions(row_kernel_${name} PRIVATE KH_ROW_KERNEL=kh_row_kernel_${name} KH_WORDS=${words})
  target_compile_options(row_kernel_${name} PRIVATE ${ARGN})
  set(objects ${objects} $<TARGET_OBJECTS:row_kernel_${name}> PARENT_SCOPE)
endfunction()

add_kernel(scalar 1 1)
add_kernel(scalar_double_double 1 2)
add_kernel(bits_256 1 5)
add_kernel(bits_832 1 16)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernel(avx2 4 1 -mavx2 -mfma)
  add_kernel(avx2_double_double 4 2 -mavx2 -mfma)
  add_kernel(avx2_bits_256 4 5 -mavx2 -mfma)
  add_kernel(avx512 8 1 -mavx512f -mavx512dq)
  add_kernel(avx512_double_double 8 2 -mavx512f -mavx512dq)
  add_kernel(avx512_bits_256 8 5 -mavx512f -mavx512dq)
  add_row_kernel(avx2 4 -mavx2)
  add_row_kernel(avx512 8 -mavx512f)
endif()

add_library(khomotopy SHARED ${objects})
target_link_libraries(khomotopy PRIVATE $<BUILD_INTERFACE:dependencies>)
target_include_directories(khomotopy INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(khomotopy PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_options(khomotopy PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/packaging/exports.map)

# The commands and the tests hold their own copy of the library, so they run wherever they are.
add_library(archive STATIC ${objects})
target_link_libraries(archive PUBLIC internals)

add_library(command_line STATIC src/cli/arguments.c src/cli/command.c src/cli/memory.c src/cli/progress.c
                                src/cli/signals.c)
target_link_libraries(command_line PUBLIC archive)
# See src/cli/memory.c.
target_link_options(command_line INTERFACE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=pthread_create)
add_executable(command src/cli/main.c)
target_link_libraries(command PRIVATE command_line)
set_target_properties(command PROPERTIES OUTPUT_NAME khomotopy)
target_link_options(command PRIVATE LINKER:--as-needed)
# At a fixed address, the loader need not rewrite OpenBLAS's tables of kernels: 12,000 pointers, on 25 pages.
if(NOT KHOMOTOPY_SANITIZE)
  target_link_options(command PRIVATE -no-pie)
endif()

if(KHOMOTOPY_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  add_executable(khomotopy-mpi src/cli/mpi_main.c)
  target_link_libraries(khomotopy-mpi PRIVATE command_line MPI::MPI_C)
endif()

include(cmake/install.cmake)
if(KHOMOTOPY_TESTS OR KHOMOTOPY_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
