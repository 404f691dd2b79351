cmake_minimum_required(VERSION 3.22)
project(phi2 VERSION 1.2.1 DESCRIPTION "Cycle-accurate Motorola 6800 emulator, assembler and debugger" LANGUAGES CXX)

option(PHI2_COMMAND "Build the phi2 command" ${PROJECT_IS_TOP_LEVEL})
option(PHI2_GUI "Build the debugger's window (needs SDL2 and Dear ImGui)" ${PROJECT_IS_TOP_LEVEL})
option(PHI2_INSTALL "Take part in `cmake --install`" ${PROJECT_IS_TOP_LEVEL})
option(PHI2_TESTS "Offer the targets `tests` and `benchmarks`, which the default build leaves out" OFF)
option(PHI2_STRICT "Turn warnings on, and treat them as errors" OFF)
option(PHI2_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    # -O3 builds more slowly and emulates no faster.
    string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
# Compiling a folder at a time is several times quicker, but a compiler cache does better file by file.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_UNITY_BUILD ON)
endif()

include(GNUInstallDirs)
include(tools/cmake/Dependencies.cmake)
include(tools/cmake/Targets.cmake)
add_subdirectory(src)

if(PHI2_INSTALL AND PHI2_COMMAND AND PROJECT_IS_TOP_LEVEL)
    include(tools/cmake/Package.cmake)
endif()

if(PHI2_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

if(WIN32)
    include(tools/cmake/Windows.cmake OPTIONAL)
endif()
