if(NOT WIN32)
    find_package(Iconv REQUIRED)
endif()

# The sources, suites, golden files and machines that travel inside the binary.
file(GLOB_RECURSE bundled CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
    "${PROJECT_SOURCE_DIR}/asm/*.asm" "${PROJECT_SOURCE_DIR}/asm/*.inc"
    "${PROJECT_SOURCE_DIR}/roms/*.toml" "${PROJECT_SOURCE_DIR}/roms/*.csv")
list(JOIN bundled "|" bundled_names)
list(TRANSFORM bundled PREPEND "${PROJECT_SOURCE_DIR}/")
add_custom_command(OUTPUT bundled_files.cpp
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${bundled_names}" -DOUTPUT=bundled_files.cpp
        -P "${PROJECT_SOURCE_DIR}/tools/cmake/Bundle.cmake"
    DEPENDS ${bundled} "${PROJECT_SOURCE_DIR}/tools/cmake/Bundle.cmake"
    VERBATIM)

add_library(phi2_core STATIC bundled_files.cpp)
add_library(phi2::core ALIAS phi2_core)
phi2_configure(phi2_core)
set(core_folders platform base isa cpu trig image expr devices machine assembler program compat)
phi2_add_folders(phi2_core ${core_folders})
phi2_mark(phi2_core WARM assembler/*.cpp image/*.cpp isa/*.cpp)
phi2_mark(phi2_core COLD base/files.cpp base/toml_file.cpp machine/machine_file.cpp machine/lost_call.cpp
    program/*.cpp compat/*.cpp)
# It can go into a shared library. Hidden symbols keep that from costing any speed.
set_target_properties(phi2_core PROPERTIES EXPORT_NAME core
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
# A parent project that chose no build type still wants a fast emulator.
target_compile_options(phi2_core PRIVATE $<$<CONFIG:>:-O2>)
# Nothing reads errno or the exception flags after arithmetic. Saying so lets floor() and sqrt() become vectors.
target_compile_options(phi2_core PRIVATE -fno-trapping-math -fno-math-errno)
target_include_directories(phi2_core PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>" "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/compat>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(phi2_core PRIVATE fmt::fmt PkgConfig::tomlplusplus)
if(Iconv_FOUND AND NOT Iconv_IS_BUILT_IN)
    target_link_libraries(phi2_core PRIVATE ${Iconv_LIBRARIES})
endif()

if(PHI2_INSTALL)
    include(../tools/cmake/InstallLibrary.cmake)
endif()

if(NOT PHI2_COMMAND)
    return()
endif()

find_package(Threads REQUIRED)

# What the command line and the window share.
add_library(phi2_engine STATIC)
phi2_configure(phi2_engine)
phi2_add_folders(phi2_engine session profile debug lanes regress wave)
phi2_mark(phi2_engine WARM session/*.cpp debug/*.cpp regress/regression.cpp)
phi2_mark(phi2_engine COLD session/launch.cpp session/notebook.cpp session/outcome.cpp session/saved_state.cpp
    profile/profile_*.cpp debug/workspace.cpp debug/relocation.cpp debug/view_store.cpp debug/rom_editor.cpp
    debug/editor/document.cpp debug/editor/rec*.cpp wave/generator.cpp
    regress/suite/suite*.cpp regress/plan/bind_*.cpp regress/plan/plan.cpp regress/report/coverage.cpp
    regress/report/report_j*.cpp regress/report/report_table.cpp regress/run/fault_text.cpp regress/case_launch.cpp
    regress/live_sweep.cpp regress/study.cpp regress/unused_defines.cpp regress/verdicts.cpp)
# Lanes pass wide vectors only between inline functions, so the ABI for that does not matter.
target_compile_options(phi2_engine PRIVATE -Wno-psabi)
target_compile_definitions(phi2_engine PUBLIC PHI2_VERSION="${PROJECT_VERSION}")
target_link_libraries(phi2_engine
    PUBLIC phi2::core fmt::fmt PkgConfig::tomlplusplus nlohmann_json::nlohmann_json Threads::Threads)

# A page has the window, and no command line.
if(EMSCRIPTEN)
    set_source_files_properties(wave/wav_file.cpp PROPERTIES HEADER_FILE_ONLY ON)
    # It has to be fetched, so its preset makes the code small, but for where a run spends its time.
    phi2_compile_groups(phi2_core -O2 base cpu devices expr machine)
    phi2_compile_groups(phi2_engine -O2 WARM profile)
    set_source_files_properties(machine/fast_path_logging.cpp machine/fast_path_plain.cpp PROPERTIES COMPILE_OPTIONS -O2)
    add_subdirectory(gui)
    add_subdirectory(web)
    return()
endif()
target_link_libraries(phi2_engine PRIVATE PkgConfig::sndfile)

# The debug adapter. It too spends its time in the engine.
add_library(phi2_dap STATIC)
phi2_configure(phi2_dap)
phi2_add_folders(phi2_dap dap)
target_compile_options(phi2_dap PRIVATE ${PHI2_COLD_OPTIONS})
target_link_libraries(phi2_dap PUBLIC phi2_engine)

# Both phi2 and phi2-window are made of it: see gui/launcher.cpp.
add_library(phi2_cli OBJECT)
phi2_configure(phi2_cli)
phi2_add_folders(phi2_cli cli)
set(PHI2_DEVICES "" CACHE STRING "Source files, by absolute path, that register devices of your own")
target_sources(phi2_cli PRIVATE ${PHI2_DEVICES})
# It spends its time in the engine, and CLI11 takes twice as long to compile at -O2.
target_compile_options(phi2_cli PRIVATE ${PHI2_COLD_OPTIONS})
target_link_libraries(phi2_cli PUBLIC phi2_engine phi2_dap PRIVATE CLI11::CLI11)

add_executable(phi2 gui/launcher.cpp)
phi2_configure(phi2)
set_target_properties(phi2 PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(phi2 PRIVATE phi2_cli)

if(PHI2_GUI)
    add_subdirectory(gui)
    add_subdirectory(web)
endif()

if(PHI2_INSTALL)
    include(../tools/cmake/InstallCommand.cmake)
endif()
