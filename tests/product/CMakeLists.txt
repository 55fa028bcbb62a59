wiad_add_tests(product_tests SOURCES installed.cpp manual.cpp new_project.cpp package.cpp released.cpp)

# Holds the template of `wia new` to this project's warnings and lint.
file(GLOB template_sources ${PROJECT_SOURCE_DIR}/clients/cli/new-template/src/*.cpp)
add_library(new_template OBJECT ${template_sources})
target_link_libraries(new_template PRIVATE wiad::abi)
target_compile_options(new_template PRIVATE -O0)
set_target_properties(new_template PROPERTIES UNITY_BUILD ON)
