add_library(phi2_test_support STATIC EXCLUDE_FROM_ALL)
phi2_configure(phi2_test_support)
phi2_add_folders(phi2_test_support support)
target_include_directories(phi2_test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
set(binary "$<TARGET_FILE:phi2>")
if(CMAKE_CROSSCOMPILING_EMULATOR AND NOT WIN32)  # the host's shell starts it
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
    file(GENERATE OUTPUT emulated/phi2 CONTENT "#!/bin/sh\nexec ${emulator} '${binary}' \"$@\"\n"
        FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    set(binary "${CMAKE_CURRENT_BINARY_DIR}/emulated/phi2")
endif()
target_compile_definitions(phi2_test_support PRIVATE
    PHI2_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PHI2_BINARY="${binary}" PHI2_GUI=$<BOOL:${PHI2_GUI}>)
target_link_libraries(phi2_test_support PUBLIC phi2_engine GTest::gmock_main ZLIB::ZLIB)

# Reading GoogleTest's headers would be a third of each test program's build.
add_library(phi2_test_headers OBJECT EXCLUDE_FROM_ALL "${CMAKE_CURRENT_BINARY_DIR}/headers.cpp")
file(CONFIGURE OUTPUT headers.cpp CONTENT "")
phi2_configure(phi2_test_headers)
target_compile_options(phi2_test_headers PRIVATE -O0)
target_link_libraries(phi2_test_headers PRIVATE phi2_test_support)
target_precompile_headers(phi2_test_headers PRIVATE <gmock/gmock.h> <fmt/core.h> <nlohmann/json.hpp> <chrono> <deque> <filesystem> <random> <span>)

set(PHI2_TESTS_LEFT_OUT "" CACHE STRING "Patterns of tests that CTest is not to run, joined by colons")

# One test program for each folder of src/, such as cpu_tests.
add_custom_target(tests DEPENDS phi2)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */*_test.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)
if(NOT PHI2_GUI)
    list(REMOVE_ITEM folders gui)
endif()
foreach(folder IN LISTS folders)
    add_executable(${folder}_tests EXCLUDE_FROM_ALL)
    phi2_configure(${folder}_tests)
    phi2_add_folders(${folder}_tests ${folder})
    # Tests spend their time in the product, so optimising them only slows the build.
    target_compile_options(${folder}_tests PRIVATE -O0)
    target_link_libraries(${folder}_tests PRIVATE phi2_test_support)
    if(NOT folder STREQUAL "gui")  # SDL's options differ
        target_precompile_headers(${folder}_tests REUSE_FROM phi2_test_headers)
    endif()
    add_dependencies(tests ${folder}_tests)
    add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1 --gtest_filter=-*NamedInTheEnvironment:${PHI2_TESTS_LEFT_OUT})
    # A test that skips itself counts as a failure, and so does a program that runs none.
    set_tests_properties(${folder} PROPERTIES TIMEOUT 900
        FAIL_REGULAR_EXPRESSION "  SKIPPED ;PASSED  . 0 tests")
    include("${folder}/Extra.cmake" OPTIONAL)
endforeach()
# The longest start first, so that no core waits for the last.
list(FILTER folders INCLUDE REGEX "^(cli|gui|lanes|regress|roms|wave)$")
set_tests_properties(${folders} PROPERTIES COST 100)

find_package(benchmark QUIET)
if(benchmark_FOUND)
    add_executable(benchmarks EXCLUDE_FROM_ALL)
    phi2_configure(benchmarks)
    phi2_add_folders(benchmarks bench)
    target_link_libraries(benchmarks PRIVATE benchmark::benchmark_main phi2_test_support)
endif()

include(fuzz/Fuzz.cmake)
