// An application of either version with a driver of either version.
#include "applications.hpp"

namespace wia::test {

TEST_CASE(
    "applications of both versions get the pixels of wia scan from the flatbed and the duplex feeder of both samples") {
    const std::string device = GENERATE("scanner", "legacy");
    // One of each pair is a DLL.
    const Words driver{"--driver", sample(device == "scanner" ? Host::wine : Host::linux_host, device), "--data",
                       "Sheets=2"};
    const Words linux_driver{"--driver", sample(Host::linux_host, device), "--data", "Sheets=2"};
    INFO(device);
    const Desk desk;
    const auto bed =
        desk.reference(linux_driver + Words{"scan", "Flatbed", "--set", "xres=100", "--set", "datatype=grayscale"});
    const auto sheets = desk.reference(
        linux_driver +
        (device == "scanner"
             ? Words{"scan", "Feeder", "--set", "document_handling_select=duplex", "--set", "pages=0"}
             : Words{"scan", "--set", "Root:document_handling_select=feeder|duplex", "--set", "Root:pages=0"}));
    REQUIRE(sheets.size() == 4);

    CHECK(desk.output(driver, 2,
                      "open source flatbed set @xres 100 set @datatype 2 source feeder set @document_handling_select 4 "
                      "set @pages 0 scan sheet source flatbed scan bed") == "00000000 22223, 00000000 23");
    CHECK(same_pixels(desk.pages("bed"), bed));
    CHECK(same_pixels(desk.pages("sheet"), sheets));

    CHECK(desk.output(driver, 1,
                      "open set @document_handling_select 5 set @pages 0 child bands side 0 root set "
                      "@document_handling_select 2 child set @xres 100 set @datatype 2 "
                      "file file1.bmp temporary file2.bmp bands band 0") ==
          "children 1, 00000000, children 1, 00000000, 00000000");
    CHECK(same_pixels(desk.pages("side"), sheets));
    CHECK(same_pixels(desk.pages("file"), {bed[0], bed[0]}));
    CHECK(same_pixels(desk.pages("band"), bed));
}

TEST_CASE(
    "a WIA 2.0 application finds a WIA 1.0 driver's root properties on its sources, which keep their own values") {
    const Desk desk;
    CHECK(desk.output({"-d", "legacy"}, 2,
                      "open get @pages source flatbed set @xres 300 set @xpos 30 get @max_horizontal_size get "
                      "@min_vertical_size get @pages valid @tymed "
                      "source feeder get @xres get @document_handling_select get @item_name set @xres 75 try @tymed "
                      "128 try @document_handling_select 2 "
                      "source flatbed get @xres get @xpos get @xextent source feeder get @xres") ==
          "00000001, 8500, 1, 00000001, 2,2,2,256, 150, 32, FEEDER, 80070057, 80070057, 300, 30, 2520, 75");
    CHECK(desk.output({"-d", "micro"}, 2, "open source flatbed scan micro") == "00000000 23");
    CHECK(same_pixels(desk.pages("micro"), desk.reference({"-d", "micro", "scan"})));
}

TEST_CASE("a WIA 1.0 application finds a WIA 2.0 driver's sources behind the root, with media of its own") {
    const Desk desk;
    CHECK(desk.output({}, 1,
                      cat("open get @horizontal_bed_size get @document_handling_select try @document_handling_select 3 "
                          "child set @tymed 128 get @format get @tymed set @xres 300 "
                          "root set @document_handling_select 1 set @pages 2 child get @xres file refused.bmp set "
                          "@tymed 256 set @format ",
                          guid_text(WiaImgFmt_TIFF),
                          " file two.tif root set @document_handling_select 2 child bands cancelled 2")) ==
          cat("8500, 2, 80070057, children 1, ", guid_text(WiaImgFmt_MEMORYBMP),
              ", 128, children 1, 150, 80070057, 00000000, children 1, 00000001"));
    CHECK(images_in(desk.folder / "two.tif").size() == 2);
    CHECK(!exists(desk.folder.path() / "refused.bmp"));
}

}  // namespace wia::test
