find_library(WIAD_SANE_LIBRARY sane REQUIRED)
find_package(TIFF REQUIRED)

wiad_add_tests(sane_tests SOURCES api.cpp scanimage.cpp LIBRARIES ${WIAD_SANE_LIBRARY} TIFF::TIFF)
add_dependencies(sane_tests sane-wia wia samples broken)
