# Finds each library on the system, or else builds it from its pinned source. Either way its target has the same name.
include(FetchContent)
if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
endif()
find_package(PkgConfig QUIET)

set(PHI2_FROM_SOURCE "" CACHE STRING "Libraries to build from source even if the system has them, or `all`")
set(PHI2_SOURCES "" CACHE PATH "Local copies of the libraries' sources: a folder NAME or an archive NAME.tar.gz for each")

# Usage: phi2_require(NAME TARGET PACKAGE|MODULE WHAT), with a CMake package or a pkg-config module.
macro(phi2_require name target how what)
    if(NOT TARGET ${target} AND NOT PHI2_FROM_SOURCE MATCHES "(^|;)(all|${name})(;|$)")
        if("${how}" STREQUAL "PACKAGE")
            find_package(${what} QUIET)
        elseif(PKG_CONFIG_FOUND)
            pkg_check_modules(${name} QUIET IMPORTED_TARGET ${what})
        endif()
    endif()
    if(NOT TARGET ${target})
        if("${name}" MATCHES "sndfile|sdl2|zlib")
            enable_language(C)
        endif()
        cmake_language(CALL phi2_build_${name})
        add_library(${target} ALIAS phi2_${name})
    endif()
endmacro()

# Leaves the folder in `source`.
function(phi2_fetch name url sha256)
    if(PHI2_SOURCES AND IS_DIRECTORY "${PHI2_SOURCES}/${name}")
        set(source "${PHI2_SOURCES}/${name}" PARENT_SCOPE)
        return()
    elseif(PHI2_SOURCES AND EXISTS "${PHI2_SOURCES}/${name}.tar.gz")
        set(url "${PHI2_SOURCES}/${name}.tar.gz")
    endif()
    message(NOTICE "Building ${name} from ${url}")
    # No such subfolder exists, so the library's own build stays out.
    FetchContent_Declare(phi2_${name} URL "${url}" URL_HASH SHA256=${sha256} SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(phi2_${name})
    set(source "${phi2_${name}_SOURCE_DIR}" PARENT_SCOPE)
endfunction()

# Most of them are a file or two, and their own builds would take longer to configure than those do to compile.
function(phi2_library name)
    cmake_parse_arguments(PARSE_ARGV 1 the "" "" "HEADERS;FILES;DEFINES")
    list(TRANSFORM the_HEADERS REPLACE ".+" "$<BUILD_INTERFACE:\\0>")
    set(scope INTERFACE)
    if(the_FILES)
        add_library(phi2_${name} STATIC EXCLUDE_FROM_ALL ${the_FILES})
        set_target_properties(phi2_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
        target_compile_features(phi2_${name} PRIVATE cxx_std_20)
        target_compile_options(phi2_${name} PRIVATE -w)
        set(scope PUBLIC)
    else()
        add_library(phi2_${name} INTERFACE)
    endif()
    target_include_directories(phi2_${name} SYSTEM ${scope} ${the_HEADERS})
    target_compile_definitions(phi2_${name} ${scope} ${the_DEFINES})
endfunction()

# For a library whose one file of code is its header, included after a definition.
function(phi2_implement name text)
    set(implementation "${PROJECT_BINARY_DIR}/libraries/${name}.cpp")
    file(CONFIGURE OUTPUT "${implementation}" CONTENT "${text}\n")
    set(implementation "${implementation}" PARENT_SCOPE)
endfunction()

# For one that needs its own build, with these options off. `target` is its name there.
function(phi2_subproject name target)
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)  # so that plain variables set its options
    set(CMAKE_POLICY_VERSION_MINIMUM 3.5)
    foreach(option BUILD_SHARED_LIBS CMAKE_UNITY_BUILD CMAKE_EXPORT_COMPILE_COMMANDS ${ARGN})
        set(${option} OFF)
    endforeach()
    string(APPEND CMAKE_C_FLAGS " -w")
    add_subdirectory("${source}" "${PROJECT_BINARY_DIR}/libraries/${name}" EXCLUDE_FROM_ALL)
    phi2_library(${name} HEADERS "$<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>")
    target_link_libraries(phi2_${name} INTERFACE ${target})
endfunction()

function(phi2_build_fmt)
    phi2_fetch(fmt https://github.com/fmtlib/fmt/releases/download/9.1.0/fmt-9.1.0.zip
        cceb4cb9366e18a5742128cb3524ce5f50e88b476f1e54737a47ffdf4df4c996)
    phi2_library(fmt HEADERS "${source}/include" FILES "${source}/src/format.cc")
endfunction()

function(phi2_build_tomlplusplus)
    phi2_fetch(tomlplusplus https://github.com/marzer/tomlplusplus/archive/v3.3.0.tar.gz
        fc1a5eb410f3c67e90e5ad1264a1386d020067cfb01b633cc8c0441789aa6cf2)
    phi2_implement(tomlplusplus "#define TOML_IMPLEMENTATION\n#include <toml++/toml.h>")
    phi2_library(tomlplusplus HEADERS "${source}/include" FILES "${implementation}" DEFINES TOML_HEADER_ONLY=0)
endfunction()

function(phi2_build_cli11)
    phi2_fetch(cli11 https://github.com/CLIUtils/CLI11/archive/v2.1.2.tar.gz
        26291377e892ba0e5b4972cdfd4a2ab3bf53af8dac1f4ea8fe0d1376b625c8cb)
    phi2_library(cli11 HEADERS "${source}/include")
endfunction()

function(phi2_build_json)
    phi2_fetch(json https://github.com/nlohmann/json/archive/v3.11.2.tar.gz
        d69f9deb6a75e2580465c6c4c5111b89c4dc2fa94e3a85fcd2ffcd9a143d9273)
    phi2_library(json HEADERS "${source}/include")
endfunction()

function(phi2_build_sndfile)
    phi2_fetch(sndfile https://github.com/libsndfile/libsndfile/releases/download/1.2.0/libsndfile-1.2.0.tar.xz
        0e30e7072f83dc84863e2e55f299175c7e04a5902ae79cfb99d4249ee8f6d60a)
    string(APPEND CMAKE_C_FLAGS_RELEASE " -O0")  # it only writes plain samples
    phi2_subproject(sndfile sndfile BUILD_PROGRAMS BUILD_EXAMPLES BUILD_TESTING ENABLE_EXTERNAL_LIBS ENABLE_MPEG
        ENABLE_CPACK ENABLE_PACKAGE_CONFIG INSTALL_PKGCONFIG_MODULE)
endfunction()

function(phi2_build_sdl2)
    phi2_fetch(sdl2 https://www.libsdl.org/release/SDL2-2.26.5.tar.gz
        ad8fea3da1be64c83c45b1d363a6b4ba8fd60f5bde3b23ec73855709ec5eabf7)
    if(EMSCRIPTEN)
        # SDL comes with its settings for this, which its own build would take minutes to work out again.
        set(folders . atomic audio cpuinfo events file joystick libm locale misc power render sensor stdlib thread timer video
            audio/disk audio/dummy filesystem/emscripten loadso/dlopen render/opengles2 render/software sensor/dummy
            thread/generic timer/unix video/yuv2rgb audio/emscripten joystick/emscripten locale/emscripten
            misc/emscripten power/emscripten video/emscripten)
        list(TRANSFORM folders REPLACE ".+" "${source}/src/\\0/*.c")
        file(GLOB files ${folders})
        phi2_library(sdl2 HEADERS "${source}/include" FILES ${files})
        target_compile_options(phi2_sdl2 PRIVATE -fwrapv-pointer)  # its checks for overflow count on that
        # Without a graphics card, it takes most of each frame.
        set_source_files_properties("${source}/src/render/software/SDL_triangle.c" PROPERTIES COMPILE_OPTIONS -O2)
        return()
    endif()
    set(SDL2_DISABLE_INSTALL ON)
    set(SDL_STATIC ON)
    phi2_subproject(sdl2 SDL2-static SDL_SHARED SDL_TEST SDL_CCACHE SDL_JOYSTICK SDL_HAPTIC SDL_HIDAPI SDL_SENSOR SDL_POWER SDL_VULKAN)
endfunction()

function(phi2_build_imgui)
    phi2_fetch(imgui https://github.com/ocornut/imgui/archive/v1.86.tar.gz
        6ba6ae8425a19bc52c5e067702c48b70e4403cd339cba02073a462730a63e825)
    set(files imgui.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp misc/cpp/imgui_stdlib.cpp backends/imgui_impl_sdl.cpp)
    list(TRANSFORM files PREPEND "${source}/")
    phi2_library(imgui HEADERS "${source}" "${source}/backends" FILES ${files})
    target_link_libraries(phi2_imgui PRIVATE PkgConfig::sdl2)
endfunction()

function(phi2_build_stb)
    phi2_fetch(stb https://github.com/nothings/stb/archive/8b5f1f37b5b75829fc72d38e7b5d4bcbf8a26d55.zip
        93a16ee3e866e719feec459f6f132cce932c5ec751eb38e3ec1975f911353d2e)
    foreach(part IN ITEMS image image_write truetype)
        string(TOUPPER ${part} upper)
        phi2_implement(stb_${part} "#define STB_${upper}_IMPLEMENTATION\n#include <stb_${part}.h>")
        list(APPEND files "${implementation}")
    endforeach()
    phi2_library(stb HEADERS "${source}" FILES ${files})
endfunction()

function(phi2_build_googletest)
    phi2_fetch(googletest https://github.com/google/googletest/archive/release-1.12.1.tar.gz
        81964fe578e9bd7c94dfdb09c8e4d6e6759e19967e397dbea48d1c10e45d0df2)
    phi2_implement(googletest "#include <src/gtest-all.cc>\n#include <src/gmock-all.cc>")
    phi2_library(googletest HEADERS "${source}/googletest/include" "${source}/googlemock/include"
        FILES "${implementation}" "${source}/googlemock/src/gmock_main.cc")
    target_include_directories(phi2_googletest PRIVATE "${source}/googletest" "${source}/googlemock")
    # libc++ marks a vector's spare room for AddressSanitizer, so all that share a vector must be built alike.
    target_compile_options(phi2_googletest PRIVATE -O0 $<$<BOOL:${PHI2_SANITIZE}>:-fsanitize=address>)
endfunction()

function(phi2_build_zlib)
    phi2_fetch(zlib https://zlib.net/fossils/zlib-1.2.13.tar.gz
        b3a24de97a8fdbc835b9833169501030b8977031bcb54b3b3ac13740f846ab30)
    file(GLOB files "${source}/*.c")
    phi2_library(zlib HEADERS "${source}" FILES ${files} DEFINES Z_HAVE_UNISTD_H)
endfunction()

phi2_require(fmt fmt::fmt PACKAGE fmt)
phi2_require(tomlplusplus PkgConfig::tomlplusplus MODULE tomlplusplus)
if(PHI2_COMMAND)
    phi2_require(json nlohmann_json::nlohmann_json PACKAGE nlohmann_json)
endif()
if(PHI2_COMMAND AND NOT EMSCRIPTEN)
    phi2_require(cli11 CLI11::CLI11 PACKAGE CLI11)
    phi2_require(sndfile PkgConfig::sndfile MODULE sndfile)
endif()
if(PHI2_COMMAND AND PHI2_GUI)
    # SDL_RenderGeometryRaw took its present form in 2.0.20, and the hint that chooses a video driver came in 2.0.22.
    set(PHI2_LEAST_SDL 2.0.22)
    phi2_require(sdl2 PkgConfig::sdl2 MODULE sdl2>=${PHI2_LEAST_SDL})
    phi2_require(imgui PkgConfig::imgui MODULE imgui>=1.86)
    phi2_require(stb PkgConfig::stb MODULE stb)
endif()
if(PHI2_TESTS)
    phi2_require(googletest GTest::gmock_main PACKAGE "GTest;CONFIG")
    phi2_require(zlib ZLIB::ZLIB PACKAGE ZLIB)
endif()
