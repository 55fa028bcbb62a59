find_library(WIAD_SANE_LIBRARY sane REQUIRED)

wiad_add_tests(sane_tests SOURCES api.cpp scanimage.cpp LIBRARIES ${WIAD_SANE_LIBRARY})
add_dependencies(sane_tests sane-wia wia samples)
