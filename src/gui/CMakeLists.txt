add_library(phi2_gui STATIC)
phi2_configure(phi2_gui)
phi2_add_folders(phi2_gui .)
set_source_files_properties(launcher.cpp PROPERTIES HEADER_FILE_ONLY ON)  # it stands in for this library
target_link_libraries(phi2_gui PUBLIC phi2_engine PkgConfig::imgui PkgConfig::sdl2 PkgConfig::stb)
# main() is the command line's, and immintrin.h is slow to compile.
target_compile_definitions(phi2_gui PUBLIC SDL_MAIN_HANDLED SDL_DISABLE_IMMINTRIN_H)
# The panels spend their time in ImGui and the engine, so optimising them harder only slows the build.
target_compile_options(phi2_gui PRIVATE ${PHI2_COLD_OPTIONS})
# Each file is small beside the headers that it reads, so a unity build compiles several at a time.
set_target_properties(phi2_gui PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 25)
set_source_files_properties(platform/x11_keys.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # Xlib's macros

# Debian's ImGui has the back end for SDL built in. Some others come with only its source.
if(NOT TARGET phi2_imgui)
    find_file(PHI2_IMGUI_BACKEND NAMES imgui_impl_sdl2.cpp imgui_impl_sdl.cpp HINTS ${imgui_INCLUDE_DIRS}
        PATH_SUFFIXES backends DOC "The source of ImGui's back end for SDL2, if the library lacks it")
endif()
if(PHI2_IMGUI_BACKEND)
    get_filename_component(backends "${PHI2_IMGUI_BACKEND}" DIRECTORY)
    target_sources(phi2_gui PRIVATE "${PHI2_IMGUI_BACKEND}")
    target_include_directories(phi2_gui SYSTEM PRIVATE "${backends}")
    set_source_files_properties("${PHI2_IMGUI_BACKEND}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -w)
else()
    list(TRANSFORM imgui_INCLUDE_DIRS APPEND /backends OUTPUT_VARIABLE backends)
    target_include_directories(phi2_gui SYSTEM PRIVATE ${backends})
endif()

# See launcher.cpp, and for Windows tools/cmake/Windows.cmake.
if(WIN32 OR EMSCRIPTEN)
    return()
endif()
add_executable(phi2-window)
phi2_configure(phi2-window)
set_target_properties(phi2-window PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(phi2-window PRIVATE phi2_cli phi2_gui)
add_dependencies(phi2 phi2-window)
file(RELATIVE_PATH window_folder "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBEXECDIR}/phi2")
target_compile_definitions(phi2 PRIVATE
    PHI2_COMMAND_FOLDER="${CMAKE_INSTALL_FULL_BINDIR}" PHI2_WINDOW_FOLDER="${window_folder}")
