# The installed tree, which can be moved. Folder names are fixed, because the programs find each other by them.
# The build tree gets what a driver's project needs too, so that it can be used without installing.

set(package_sources ${CMAKE_CURRENT_LIST_DIR}/package)

# Installs a file or folder of the source tree, and links to it from the same place in the build tree.
function(_wiad_ship source destination)
    cmake_path(GET source FILENAME name)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${destination})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${source} ${PROJECT_BINARY_DIR}/${destination}/${name} SYMBOLIC)
    if(IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${source})
        install(DIRECTORY ${source} DESTINATION ${destination})
    else()
        install(FILES ${source} DESTINATION ${destination})
    endif()
endfunction()

install(TARGETS wia wiad wia-host DESTINATION bin)
install(DIRECTORY ${WIAD_LIBRARY_FOLDER} DESTINATION lib USE_SOURCE_PERMISSIONS PATTERN *.a EXCLUDE)
install(FILES config/wiad.service DESTINATION share/systemd/user)
install(DIRECTORY config/ DESTINATION share/wiad FILES_MATCHING PATTERN *.schema.json)
install(DIRECTORY docs DESTINATION share/doc/wiad)
install(FILES README.md DESTINATION share/doc/wiad OPTIONAL)
if(TARGET sane-wia)
    install(TARGETS sane-wia DESTINATION lib/sane)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/share/wiad/sane DESTINATION share/wiad)
endif()

foreach(folder include posix visual-c)
    _wiad_ship(minidriver-abi/${folder} share/wiad/minidriver-abi)
endforeach()
_wiad_ship(clients/cli/new-template share/wiad)
foreach(module conformance minidriver minidriver-windows windows-toolchain package/wiad-config)
    _wiad_ship(cmake/${module}.cmake lib/cmake/wiad)
endforeach()
include(CMakePackageConfigHelpers)
set(version_file ${PROJECT_BINARY_DIR}/lib/cmake/wiad/wiad-config-version.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(FILES ${version_file} ${package_sources}/wiad-client.cmake DESTINATION lib/cmake/wiad)

install(TARGETS wia_model wia_protocol wia_client wia_imaging DESTINATION lib)
install(DIRECTORY service/protocol/include/wia clients/library/include/wia DESTINATION include)
foreach(name wiad-abi wiad-client wiad-imaging)
    configure_file(${package_sources}/${name}.pc.in package/${name}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/package/${name}.pc DESTINATION lib/pkgconfig)
endforeach()

foreach(program wia wiad)
    set(stem ${PROJECT_BINARY_DIR}/package/${program})
    add_custom_command(OUTPUT ${stem}.1 ${stem}.bash DEPENDS ${program} ${package_sources}/manual-end.roff
        COMMAND ${program} --print-manual > ${stem}.1
        COMMAND ${CMAKE_COMMAND} -E cat ${package_sources}/manual-end.roff >> ${stem}.1
        COMMAND ${program} --print-completion > ${stem}.bash
        VERBATIM)
    add_custom_target(${program}-manual ALL DEPENDS ${stem}.1 ${stem}.bash)
    install(FILES ${stem}.1 DESTINATION share/man/man1)
    install(FILES ${stem}.bash DESTINATION share/bash-completion/completions RENAME ${program})
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PRE_BUILD_SCRIPTS ${package_sources}/debian.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The wiad project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It loads a scanner or camera minidriver, as a Linux .so or as a Windows DLL under
Wine, scans with it, traces its calls and checks it for conformance.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "wine, wine64")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, g++-mingw-w64-x86-64-posix, clang, lld, sane-utils")
if(TARGET sane-wia)
    file(CONFIGURE OUTPUT package/conffiles CONTENT "/etc/sane.d/dll.d/wia\n")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/conffiles)
endif()
include(CPack)
