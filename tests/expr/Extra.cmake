# The judge of exact arithmetic. A cross build does without it.
if(NOT CMAKE_CROSSCOMPILING)
    pkg_check_modules(gmp REQUIRED IMPORTED_TARGET gmp)
    target_link_libraries(expr_tests PRIVATE PkgConfig::gmp)
    target_compile_definitions(expr_tests PRIVATE PHI2_HAS_GMP)
endif()
