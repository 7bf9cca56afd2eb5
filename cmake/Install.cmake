# Installs both libraries, the headers, the program, the CMake package and the pkg-config file.

include(CMakePackageConfigHelpers)

install(TARGETS bandeau bandeau_static EXPORT bandeau)
install(FILES "${archive}" TYPE LIB RENAME "${installed_archive}")
install(FILES include/bandeau.h include/bandeau.hpp TYPE INCLUDE)
install(PROGRAMS "${program}" TYPE BIN)
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/bandeau")

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/bandeau")
install(EXPORT bandeau NAMESPACE bandeau:: FILE bandeauConfig.cmake DESTINATION "${package_folder}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/bandeauConfigVersion.cmake"
  COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/bandeauConfigVersion.cmake" DESTINATION "${package_folder}")

# Relative to the file itself, since the prefix may be chosen only at install time.
file(RELATIVE_PATH headers_from_libraries "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM system_libraries PREPEND "-l" OUTPUT_VARIABLE private_flags)
list(JOIN private_flags " " private_flags)
configure_file(cmake/bandeau.pc.in bandeau.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/bandeau.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
