wiad_add_tests(usb_tests SOURCES links.cpp ports.cpp replay.cpp ../samples/pages.cpp LIBRARIES wia_usb_link)
add_dependencies(usb_tests wia samples usb_calls usb_micro)
