# Run by CPack on the staged tree: what a system package has, and a tree that can be moved has not.
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)

if(EXISTS ${share}/wiad/sane/dll.conf)
    configure_file(${share}/wiad/sane/dll.conf ${CPACK_TEMPORARY_DIRECTORY}/etc/sane.d/dll.d/wia COPYONLY)
endif()

file(GLOB manuals ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${manuals} COMMAND_ERROR_IS_FATAL ANY)
