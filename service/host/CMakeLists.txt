add_library(wia_win32 OBJECT
    linux/win32/files.cpp
    linux/win32/handles.cpp
    linux/win32/memory.cpp
    linux/win32/registry.cpp
    linux/win32/synchronization.cpp
    linux/win32/system.cpp
    linux/win32/text.cpp)
target_link_libraries(wia_win32 PUBLIC wia_model Threads::Threads ${CMAKE_DL_LIBS})
