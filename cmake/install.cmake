# The installed tree, which can be moved. Folder names are fixed, because the programs find each other by them.

set(package_sources ${CMAKE_CURRENT_LIST_DIR}/package)

install(TARGETS wia wiad wia-host DESTINATION bin)
install(DIRECTORY ${WIAD_LIBRARY_FOLDER} DESTINATION lib USE_SOURCE_PERMISSIONS PATTERN *.a EXCLUDE)
install(FILES config/wiad.service DESTINATION share/systemd/user)
install(DIRECTORY config/ DESTINATION share/wiad FILES_MATCHING PATTERN *.schema.json PATTERN target.png)
install(FILES ${PROJECT_BINARY_DIR}/share/wiad/origin DESTINATION share/wiad)
install(DIRECTORY docs DESTINATION share/doc/wiad)
install(FILES README.md DESTINATION share/doc/wiad)
if(TARGET sane-wia)
    install(TARGETS sane-wia DESTINATION lib/sane)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/share/wiad/sane DESTINATION share/wiad)
endif()

install(FILES ${package_sources}/wiad-client.cmake DESTINATION lib/cmake/wiad)
install(TARGETS wia_model wia_protocol wia_client wia_imaging DESTINATION lib)
foreach(folder service/model service/system service/protocol clients/library)
    install(DIRECTORY ${folder}/include/wia DESTINATION include)
endforeach()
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
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "wine, wine64, python3, binutils")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, g++-mingw-w64-x86-64-posix, clang, lld, sane-utils")
if(TARGET sane-wia)
    file(CONFIGURE OUTPUT package/conffiles CONTENT "/etc/sane.d/dll.d/wia\n")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/package/conffiles)
endif()
include(CPack)
