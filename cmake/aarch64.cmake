# Cross-compiles for Arm with the libraries that scripts/test-arm unpacks, and runs the tests in QEMU.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
get_filename_component(CMAKE_SYSROOT ${CMAKE_CURRENT_LIST_DIR}/../build-arm/root ABSOLUTE)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)

# Installing the packages would have linked OpenBLAS into the usual folder.
set(blas_folder ${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu/openblas-openmp)
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-rpath-link,${blas_folder})
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a72 -L ${CMAKE_SYSROOT} -E LD_LIBRARY_PATH=${blas_folder})
