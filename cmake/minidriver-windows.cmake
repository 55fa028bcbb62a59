# The Windows half of wia_add_minidriver. It finds the kit through wiad::abi: visual-c/ lies beside that target's
# include/, in the source tree and in an installed one.
include_guard(GLOBAL)

function(_wia_find_kit result)
    get_target_property(folders wiad::abi INTERFACE_INCLUDE_DIRECTORIES)
    list(GET folders 0 folder)
    string(REGEX REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1" folder "${folder}")
    cmake_path(GET folder PARENT_PATH folder)
    set(${result} ${folder} PARENT_SCOPE)
endfunction()

# The import library is made from the kit's headers, because MinGW's also takes over DllEntryPoint. Libraries hang on
# wiad::abi, so that the linker reads them after any static library of the driver's.
function(_wia_link_helpers kit)
    set(library ${CMAKE_BINARY_DIR}/wia-kit/libwiaservc.a)
    get_target_property(abi wiad::abi ALIASED_TARGET)
    if(NOT abi)
        set(abi wiad::abi)
    endif()
    get_target_property(linked ${abi} INTERFACE_LINK_LIBRARIES)
    if(library IN_LIST linked)
        return()
    endif()
    set_property(TARGET ${abi} APPEND PROPERTY INTERFACE_LINK_LIBRARIES
        ${library} -lgdiplus -lshlwapi -lrpcrt4 -lsetupapi -lversion -lws2_32)

    file(GLOB_RECURSE headers ${kit}/include/*.h)
    set(exports "LIBRARY wiaservc.dll\nEXPORTS\n")
    foreach(header IN LISTS headers)
        file(READ ${header} text)
        string(REGEX MATCHALL "\nWIAS_API [^(]*" declarations "${text}")
        list(TRANSFORM declarations REPLACE "^.*[ \n]" "")
        foreach(function IN LISTS declarations)
            string(APPEND exports "${function}\n")
        endforeach()
    endforeach()
    file(CONFIGURE OUTPUT ${library}.def CONTENT "${exports}")
    if(${library}.def IS_NEWER_THAN ${library})
        find_program(WIAD_DLLTOOL x86_64-w64-mingw32-dlltool REQUIRED)
        execute_process(COMMAND ${WIAD_DLLTOOL} -d ${library}.def -l ${library} WORKING_DIRECTORY ${CMAKE_BINARY_DIR}/wia-kit
            COMMAND_ERROR_IS_FATAL ANY)
    endif()
endfunction()

function(_wia_add_resources target script kit)
    cmake_path(ABSOLUTE_PATH script)
    cmake_path(GET script FILENAME name)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${target}.kit/${name}.o)
    if(CMAKE_CXX_COMPILER_LOADED)
        set(preprocessor ${CMAKE_CXX_COMPILER})
    else()
        set(preprocessor ${CMAKE_C_COMPILER})
    endif()
    if(ARGN)
        list(APPEND preprocessor --target=x86_64-w64-mingw32 ${ARGN})
    endif()
    set(folders $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
    set(definitions $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
    set(own $<TARGET_PROPERTY:${target},WIA_RESOURCE_DEFINITIONS>)
    add_custom_command(OUTPUT ${object} DEPFILE ${object}.d DEPENDS ${script} COMMENT "Compiling ${name}"
        COMMAND ${WIAD_PERL} ${kit}/visual-c/compile_resources.pl ${script} ${object} ${CMAKE_RC_COMPILER} ${preprocessor}
            "-I$<JOIN:${folders},;-I>" "$<$<BOOL:${definitions}>:-D$<JOIN:${definitions},;-D>>"
            "$<$<BOOL:${own}>:-D$<JOIN:${own},;-D>>"
        COMMAND_EXPAND_LISTS VERBATIM)
    target_sources(${target} PRIVATE ${object})
    set_property(TARGET ${target} APPEND PROPERTY WIA_RESOURCE_SCRIPTS ${script})
endfunction()

# Runs at the end of the caller's CMakeLists.txt, when the target has all its sources and include folders.
function(_wia_adapt_sources target kit)
    get_target_property(sources ${target} SOURCES)
    get_target_property(scripts ${target} WIA_RESOURCE_SCRIPTS)
    list(APPEND sources ${scripts})
    list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ REGEX "^[^/]")
    list(FILTER sources EXCLUDE REGEX "\\.o$")
    get_target_property(folders ${target} INCLUDE_DIRECTORIES)
    get_property(more TARGET ${target} PROPERTY WIA_SOURCE_FOLDERS)
    get_property(libraries TARGET ${target} PROPERTY LINK_LIBRARIES)
    list(REMOVE_ITEM libraries wiad::abi)
    while(libraries)
        list(POP_FRONT libraries library)
        if(TARGET ${library} AND NOT library IN_LIST seen)
            list(APPEND seen ${library})
            get_property(offered TARGET ${library} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
            get_property(needed TARGET ${library} PROPERTY INTERFACE_LINK_LIBRARIES)
            list(APPEND more ${offered})
            list(APPEND libraries ${needed})
        endif()
    endwhile()
    list(APPEND folders ${more})
    list(TRANSFORM folders REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1")
    list(REMOVE_ITEM folders ${kit}/visual-c/include ${kit}/include)
    execute_process(COMMAND ${WIAD_PERL} ${kit}/visual-c/adapt_sources.pl ${CMAKE_CURRENT_BINARY_DIR}/${target}.kit
            ${sources} -- ${folders} -- ${kit}/include ${kit}/visual-c/include
            ${CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES}
            ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES} ${CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES}
        OUTPUT_VARIABLE read COMMAND_ERROR_IS_FATAL ANY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${read})
    file(STRINGS ${CMAKE_CURRENT_BINARY_DIR}/${target}.kit/libraries.txt named)
    set_property(TARGET ${target} APPEND PROPERTY WIA_NAMED_LIBRARIES ${named})
endfunction()

# Links the libraries that a project or `#pragma comment(lib)` names as Visual C++ does. It too runs at the end.
function(_wia_link_named_libraries target kit)
    get_property(names TARGET ${target} PROPERTY WIA_NAMED_LIBRARIES)
    get_property(folders TARGET ${target} PROPERTY WIA_LIBRARY_FOLDERS)
    get_property(more TARGET ${target} PROPERTY LINK_DIRECTORIES)
    get_directory_property(targets BUILDSYSTEM_TARGETS)
    get_property(linked TARGET ${target} PROPERTY LINK_LIBRARIES)
    list(REMOVE_DUPLICATES names)
    foreach(name IN LISTS names)
        string(REGEX REPLACE "^.*[\\\\/]|\\.[Ll][Ii][Bb]$" "" stem "${name}")
        string(TOLOWER ${stem} stem)
        # The kit's headers and the compiler's own libraries stand for these.
        if(stem MATCHES "^(wia(servc|guid|util)|sti|(lib)?(cmt|cpmt|ucrt|vcruntime)d?|msvc[rp]+td?|oldnames|comsuppw?d?|atl.*|legacy_stdio.*|strsafe|bufferoverflow.*)$")
            continue()
        endif()
        set(found "")
        foreach(other IN LISTS targets linked)
            if(TARGET ${other})
                get_property(kind TARGET ${other} PROPERTY TYPE)
                get_property(output TARGET ${other} PROPERTY OUTPUT_NAME)
                string(TOLOWER "${other};${output}" known)
                if(stem IN_LIST known AND kind MATCHES "^(SHARED|STATIC)" AND NOT other STREQUAL target)
                    set(found ${other})
                endif()
            endif()
        endforeach()
        if(NOT found)
            execute_process(COMMAND ${WIAD_PERL} -I${kit}/visual-c -MWindowsFiles
                    -e "my $n = shift; print find_file($n =~ /\\.\\w+$/ ? $n : qq{$n.lib}, @ARGV) // ''"
                    ${name} ${folders} ${more} ${CMAKE_CURRENT_SOURCE_DIR}
                OUTPUT_VARIABLE found)
        endif()
        if(NOT found)
            find_program(WIAD_MINGW_C NAMES x86_64-w64-mingw32-gcc-posix x86_64-w64-mingw32-gcc REQUIRED)
            execute_process(COMMAND ${WIAD_MINGW_C} -print-file-name=lib${stem}.a OUTPUT_VARIABLE path)
            if(IS_ABSOLUTE "${path}")
                set(found -l${stem})
            endif()
        endif()
        if(found)
            target_link_libraries(${target} PRIVATE ${found})
        else()
            message(WARNING "${target} names ${name}, which is neither a target, a file nor a library of MinGW's")
        endif()
    endforeach()
endfunction()

# Visual C++ finds a C++ function by its plain name, so the linker gets a copy of the file that has both names.
function(_wia_add_exports target file kit)
    find_program(WIAD_NM x86_64-w64-mingw32-nm REQUIRED)
    set(whole ${CMAKE_CURRENT_BINARY_DIR}/${target}.kit/exports.def)
    get_target_property(kind ${target} TYPE)
    add_custom_command(TARGET ${target} PRE_LINK COMMAND_EXPAND_LISTS VERBATIM
        COMMAND ${WIAD_PERL} ${kit}/visual-c/complete_exports.pl ${file} ${whole} ${kind} $<TARGET_FILE_NAME:${target}>
            ${WIAD_NM} $<TARGET_OBJECTS:${target}>)
    target_link_options(${target} PRIVATE ${whole})
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${file})
endfunction()

function(_wia_accept_visual_c target kit overlay)
    target_include_directories(${target} SYSTEM PRIVATE ${kit}/visual-c/include)
    # The C library's own printf functions, where %s is a wide string in the wide ones. MinGW's strsafe.h makes
    # errors of calls that Microsoft's only warns about.
    target_compile_definitions(${target} PRIVATE __USE_MINGW_ANSI_STDIO=0 STRSAFE_NO_DEPRECATE)
    target_compile_options(${target} PRIVATE
        -ivfsoverlay${overlay} "SHELL:-include \"${CMAKE_CURRENT_BINARY_DIR}/${target}.kit/prelude.h\""
        -fms-extensions -fno-strict-aliasing -fwrapv
        -Wno-microsoft -Wno-unknown-pragmas -Wno-ignored-pragmas -Wno-pragma-pack -Wno-nonportable-include-path
        -Wno-invalid-source-encoding -Wno-invalid-token-paste -Wno-extra-tokens
        "$<$<COMPILE_LANGUAGE:CXX>:-fdelayed-template-parsing;-fno-operator-names;-Wno-c++11-narrowing>"
        "$<$<COMPILE_LANGUAGE:CXX>:-Wno-address-of-temporary;-Wno-error=non-pod-varargs;-Wno-writable-strings>"
        "$<$<COMPILE_LANGUAGE:CXX>:-Wno-reserved-user-defined-literal;-Wno-register;-Wno-missing-exception-spec;-Wno-dynamic-exception-spec>")
    # Drivers keep pointers to the arrays of blocks that have ended, so such an array must last until its function returns.
    target_compile_options(${target} PRIVATE "SHELL:-Xclang -disable-lifetime-markers")
    # The linker would not find the libraries of `#pragma comment(lib)` under their names in Visual C++.
    target_link_options(${target} PRIVATE LINKER:-Xlink=-nodefaultlib)
    cmake_language(EVAL CODE "cmake_language(DEFER CALL _wia_adapt_sources [[${target}]] [[${kit}]])")
endfunction()

# Visual C++ finds out by itself that a program starts with wide arguments, and MinGW must be told.
function(_wia_choose_entry_point target)
    get_target_property(sources ${target} SOURCES)
    get_property(definitions TARGET ${target} PROPERTY COMPILE_DEFINITIONS)
    get_property(more DIRECTORY PROPERTY COMPILE_DEFINITIONS)
    set(names "wmain|wWinMain")
    if("${definitions};${more};${CMAKE_CXX_FLAGS}" MATCHES "_UNICODE")
        string(APPEND names "|_tmain|_tWinMain")
    endif()
    list(FILTER sources EXCLUDE REGEX "\\.o$")
    foreach(source IN LISTS sources)
        file(STRINGS ${source} lines REGEX "(^|[ \t])(${names})[ \t]*(\\(|$)")
        if(lines)
            target_link_options(${target} PRIVATE -municode)
        endif()
    endforeach()
endfunction()

function(_wia_make_dll target)
    find_program(WIAD_PERL perl REQUIRED)
    _wia_find_kit(kit)
    _wia_link_helpers(${kit})
    # The DLL then needs none of the compiler's own.
    target_link_options(${target} PRIVATE -static)
    # MinGW hides spellings such as _stdcall from strictly standard code.
    set_target_properties(${target} PROPERTIES C_EXTENSIONS ON CXX_EXTENSIONS ON)

    if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" OR CMAKE_C_COMPILER_ID STREQUAL "Clang")
        set(overlay ${CMAKE_CURRENT_BINARY_DIR}/${target}.kit/overlay.yaml)
        set(resource_options -ivfsoverlay${overlay} -fms-extensions)
        _wia_accept_visual_c(${target} ${kit} ${overlay})
    endif()
    set(exports "")
    foreach(file IN LISTS ARGN)
        if(file MATCHES "\\.[Rr][Cc]$")
            _wia_add_resources(${target} ${file} ${kit} ${resource_options})
        elseif(file MATCHES "\\.[Dd][Ee][Ff]$")
            cmake_path(ABSOLUTE_PATH file OUTPUT_VARIABLE exports)
        endif()
    endforeach()
    if(exports)
        _wia_add_exports(${target} ${exports} ${kit})
    endif()
    cmake_language(EVAL CODE "cmake_language(DEFER CALL _wia_link_named_libraries [[${target}]] [[${kit}]])")
endfunction()
