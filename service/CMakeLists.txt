add_subdirectory(protocol)
add_subdirectory(engine)
add_subdirectory(host)
add_subdirectory(daemon)
