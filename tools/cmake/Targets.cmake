# What all of the project's targets have in common.

# Headers are included as <phi2/cpu/cpu.h> here as they are once installed.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include" "${PROJECT_BINARY_DIR}/compat")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/src" "${PROJECT_BINARY_DIR}/include/phi2" SYMBOLIC)
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/src/compat" "${PROJECT_BINARY_DIR}/compat/phi2" SYMBOLIC)

# A run spends next to no time in cold code, which then compiles in half the time, and little in warm code.
set(PHI2_WARM_OPTIONS $<$<CONFIG:Release>:-O1>)
if(PHI2_SANITIZE)
    set(PHI2_COLD_OPTIONS -O0)
elseif(EMSCRIPTEN)
    set(PHI2_COLD_OPTIONS -Oz)
    set(PHI2_WARM_OPTIONS -Oz)
else()
    set(PHI2_COLD_OPTIONS $<$<CONFIG:Release>:-Og>)
endif()

function(phi2_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
    # GCC spends a tenth of its time collecting garbage that it has room for.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=600000>)
    if(PHI2_STRICT)
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers -Werror)
        # Cycles and cases are counted in 64 bits. Where one indexes a container, its limit has been checked.
        target_compile_options(${target} PRIVATE $<$<EQUAL:${CMAKE_SIZEOF_VOID_P},8>:-Wconversion>)
    endif()
    if(PHI2_SANITIZE)
        target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
        target_compile_definitions(${target} PRIVATE PHI2_SANITIZE _GLIBCXX_ASSERTIONS)
        target_link_options(${target} PUBLIC -fsanitize=address,undefined)
    endif()
endfunction()

# Adds every source file under the given folders. In a unity build each folder is compiled as one file.
function(phi2_add_folders target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(folder IN LISTS ARGN)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp")
        target_sources(${target} PRIVATE ${sources})
        # The fast paths stand alone, so that other code cannot use up the compiler's allowance for inlining.
        list(FILTER sources EXCLUDE REGEX "/fast_path_[^/]*$")
        string(MAKE_C_IDENTIFIER "${folder}" group)
        set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# Gives an option to the folders of a unity build.
function(phi2_compile_groups target option)
    list(TRANSFORM ARGN REPLACE ".+" "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_\\0_cxx.cxx")
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS ${option})
endfunction()

# Marks files, by patterns, as COLD or WARM. A unity build compiles each kind as one, which keeps the first build short.
function(phi2_mark target kind)
    file(GLOB_RECURSE sources ${ARGN})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${kind})
    phi2_compile_groups(${target} ${PHI2_${kind}_OPTIONS} ${kind})
endfunction()
