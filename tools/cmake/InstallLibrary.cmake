# Installs phi2::core with its headers and its CMake files.
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/phi2")
install(TARGETS phi2_core EXPORT phi2-targets)
foreach(library IN ITEMS phi2_fmt phi2_tomlplusplus)
    if(TARGET ${library})  # it was built from source
        install(TARGETS ${library} EXPORT phi2-targets)
    endif()
endforeach()
install(EXPORT phi2-targets NAMESPACE phi2:: DESTINATION "${package_folder}")
write_basic_package_version_file(phi2-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${CMAKE_CURRENT_LIST_DIR}/phi2-config.cmake" "${CMAKE_CURRENT_BINARY_DIR}/phi2-config-version.cmake"
    DESTINATION "${package_folder}")

# A header is public unless it begins with "// Internal:".
foreach(folder IN LISTS core_folders)
    file(GLOB headers CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.h")
    foreach(header IN LISTS headers)
        file(READ "${header}" opening LIMIT 16)
        if(NOT opening MATCHES "^// Internal:")
            install(FILES "${header}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/phi2/${folder}")
        endif()
    endforeach()
endforeach()

# Headers that have moved stay at their released paths too.
install(DIRECTORY compat/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/phi2" FILES_MATCHING PATTERN "*.h")
