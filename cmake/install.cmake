# cmake --install, and the Debian package that cpack makes.
include(CMakePackageConfigHelpers)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/khomotopy)

install(TARGETS command)
if(KHOMOTOPY_MPI)
  # A component of its own, so that the package does not depend on MPI.
  install(TARGETS khomotopy-mpi RUNTIME COMPONENT mpi EXCLUDE_FROM_ALL)
endif()
install(TARGETS khomotopy EXPORT khomotopy)
install(EXPORT khomotopy NAMESPACE khomotopy:: FILE khomotopy-config.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(khomotopy-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/khomotopy-config-version.cmake DESTINATION ${cmake_folder})

file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/khomotopy.pc.in khomotopy.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/khomotopy.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY include/khomotopy TYPE INCLUDE)
install(DIRECTORY configs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/khomotopy/examples)
install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/khomotopy)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
install(FILES packaging/khomotopy.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/khomotopy.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME khomotopy)

# The installed files find the OpenBLAS that they were built with, whichever is the system's default. A command that
# holds its own needs no search path, and must have none: CMake would reserve room for it with empty entries, which send
# the loader to the working directory for every library.
get_filename_component(openblas_folder ${OPENBLAS_LIBRARY} DIRECTORY)
set_target_properties(khomotopy PROPERTIES INSTALL_RPATH ${openblas_folder})
if(NOT openblas_IS_STATIC)
  set_target_properties(command PROPERTIES INSTALL_RPATH ${openblas_folder} BUILD_WITH_INSTALL_RPATH ON)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the khomotopy project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
set(CPACK_STRIP_FILES ON)
include(CPack)
