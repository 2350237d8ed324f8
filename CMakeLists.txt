# For add_subdirectory and FetchContent: builds the library with Cargo, and defines intone::intone and
# intone::intone_static, as the installed package does. See docs/install.md.

cmake_minimum_required(VERSION 3.16...3.31)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(intone VERSION ${version} LANGUAGES C)

find_program(INTONE_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
  NO_CMAKE_FIND_ROOT_PATH DOC "Rust's Cargo")
if(NOT INTONE_CARGO)
  message(FATAL_ERROR "Intone is built with Rust's Cargo. Install Rust, or name the program in INTONE_CARGO.")
endif()

# On Windows, Rust's own default may be for another compiler than the host's.
set(usual_target "")
if(WIN32)
  string(TOLOWER "${CMAKE_C_COMPILER_ARCHITECTURE_ID} ${CMAKE_SYSTEM_PROCESSOR}" processor)
  if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    set(processor i686)
  elseif(processor MATCHES "^ ?(arm64|aarch64)")
    set(processor aarch64)
  else()
    set(processor x86_64)
  endif()
  if(MINGW)
    set(usual_target ${processor}-pc-windows-gnu)
  else()
    set(usual_target ${processor}-pc-windows-msvc)
  endif()
endif()

set(INTONE_CARGO_TARGET "${usual_target}" CACHE STRING "Rust's name for the target, or nothing for this machine")
set(INTONE_CARGO_PROFILE dist CACHE STRING "dist is optimised, and quick compiles soonest")
set(INTONE_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")
set(INTONE_FEATURES library CACHE STRING "The Cargo features that go in the library")
if(CMAKE_CROSSCOMPILING AND NOT INTONE_CARGO_TARGET)
  message(FATAL_ERROR "To cross-compile Intone, set INTONE_CARGO_TARGET, for example to aarch64-unknown-linux-gnu.")
endif()

set(cargo_arguments rustc)
if(INTONE_CARGO_TARGET)
  list(APPEND cargo_arguments --target ${INTONE_CARGO_TARGET})
  if(CMAKE_CROSSCOMPILING AND NOT WIN32)
    list(APPEND cargo_arguments --config "target.${INTONE_CARGO_TARGET}.linker='${CMAKE_C_COMPILER}'")
  endif()
endif()
string(REPLACE ";" "," features "${INTONE_FEATURES}")
list(APPEND cargo_arguments --locked --lib --crate-type cdylib,staticlib --profile ${INTONE_CARGO_PROFILE}
  --target-dir "${INTONE_CARGO_TARGET_DIR}" --no-default-features --features "${features}")

# What Cargo calls the files, the name by which programs load the shared one, and what the static one needs.
set(static libintone.a)
set(import "")
if(WIN32)
  set(shared intone.dll)
  set(loaded intone.dll)
  if(MINGW)
    set(import libintone.dll.a)
  else()
    set(import intone.dll.lib)
    set(static intone.lib)
  endif()
  set(system_libraries advapi32 dbghelp ntdll userenv ws2_32)
elseif(APPLE)
  set(shared libintone.dylib)
  set(loaded libintone.${PROJECT_VERSION_MAJOR}.dylib)
  set(soname @rpath/${loaded})
  list(APPEND cargo_arguments -- -C link-arg=-Wl,-install_name,${soname})
  set(system_libraries iconv)
else()
  set(shared libintone.so)
  set(loaded libintone.so.${PROJECT_VERSION_MAJOR})
  set(soname ${loaded})
  list(APPEND cargo_arguments -- -C link-arg=-Wl,-soname,${soname})
  find_package(Threads REQUIRED)
  set(system_libraries ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS} m)
endif()

# Cargo runs in every build and decides what is stale. A copy that has not changed relinks nothing.
string(REGEX REPLACE "^dev$" debug profile_folder "${INTONE_CARGO_PROFILE}")
set(built "${INTONE_CARGO_TARGET_DIR}/${INTONE_CARGO_TARGET}/${profile_folder}")
list(TRANSFORM import PREPEND "${built}/" OUTPUT_VARIABLE built_import)
add_custom_target(intone_cargo ALL
  COMMAND "${INTONE_CARGO}" ${cargo_arguments}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${shared}" "${PROJECT_BINARY_DIR}/${loaded}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${static}" ${built_import} "${PROJECT_BINARY_DIR}"
  BYPRODUCTS ${loaded} ${static} ${import}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building Intone with Cargo"
  USES_TERMINAL VERBATIM)

add_library(intone::intone SHARED IMPORTED GLOBAL)
set_target_properties(intone::intone PROPERTIES IMPORTED_LOCATION "${PROJECT_BINARY_DIR}/${loaded}")
if(WIN32)
  set_target_properties(intone::intone PROPERTIES IMPORTED_IMPLIB "${PROJECT_BINARY_DIR}/${import}")
else()
  set_target_properties(intone::intone PROPERTIES IMPORTED_SONAME "${soname}")
endif()

add_library(intone::intone_static STATIC IMPORTED GLOBAL)
set_target_properties(intone::intone_static PROPERTIES
  IMPORTED_LOCATION "${PROJECT_BINARY_DIR}/${static}"
  INTERFACE_LINK_LIBRARIES "${system_libraries}")

foreach(library intone::intone intone::intone_static)
  set_target_properties(${library} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
  add_dependencies(${library} intone_cargo)
endforeach()
