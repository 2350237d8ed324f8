# A host's project that builds Intone itself: from the git URL in REPOSITORY, or from the folder in SUBDIRECTORY.

cmake_minimum_required(VERSION 3.16)
project(host C)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(intone GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(intone)
else()
  add_subdirectory("${SUBDIRECTORY}" intone)
endif()

add_executable(contour "${intone_SOURCE_DIR}/c_examples/contour.c")
target_link_libraries(contour PRIVATE intone::intone)
if(WIN32)
  add_custom_command(TARGET contour POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:intone::intone>" "$<TARGET_FILE_DIR:contour>")
endif()

add_executable(contour_static "${intone_SOURCE_DIR}/c_examples/contour.c")
target_link_libraries(contour_static PRIVATE intone::intone_static)
