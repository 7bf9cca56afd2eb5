# Cargo builds the static library and the program. CMake links the shared library from the static
# one, so that its SONAME, install name and import library are made the platform's own way.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(bandeau VERSION ${version} LANGUAGES C
  DESCRIPTION "Proven-best plans for the bandeau in craniosynostosis surgery")

option(BANDEAU_INSTALL "Add bandeau's install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/Cargo.cmake)
include(cmake/Libraries.cmake)
if(BANDEAU_INSTALL)
  include(cmake/Install.cmake)
endif()
