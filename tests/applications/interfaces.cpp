// WIA's COM interfaces, as applications use them.
#include "applications.hpp"

namespace wia::test {

TEST_CASE("an application lists the devices, the selected one first, and no driver is loaded for that") {
    const Desk desk;
    const Words trace{"--trace", desk.folder / "trace.json"};
    CHECK_THAT(desk.output(trace, 2, "list"), has("Sample scanner, Sample WIA 1.0 scanner, Sample camera"));
    CHECK_THAT(read_file(desk.folder / "trace.json"), !has("Initialize"));
    CHECK(desk.output(trace + Words{"-d", "camera"}, 2, "list open") == "Sample camera");
    CHECK_THAT(read_file(desk.folder / "trace.json"), has("drvInitializeWia") && has("drvUnInitializeWia"));
}

TEST_CASE("an application reads properties by id and name, with their valid values, and restores them from a stream") {
    const Desk desk;
    const std::size_t count = Service::start({}).open().item("Flatbed").describe().size();
    CHECK(desk.output({}, 2,
                      "open source flatbed count get Horizontal+Resolution get 99999 valid @brightness try @xres 7 try "
                      "@item_size 1 "
                      "set @xres 300 set @xpos 60 set @datatype 0 snapshot set @xpos 0 set @xres 75 set @datatype 3 "
                      "restore get @xres get @xpos get @xextent get @depth") ==
          cat(count, ' ', count, ", 150, 00000001, -1000,0,1000,1, 80070057, 80070005, 300, 60, 2490, 1"));
}

TEST_CASE("items work in other apartments and in child processes") {
    const Desk desk;
    CHECK(desk.output({}, 2,
                      "open source flatbed set @xres 75 apartment sta get @xres apartment mta scan page child "
                      "open+source+flatbed+get+6147") == "75, 00000000 23, 150");
    CHECK(desk.pages("page").size() == 1);
}

TEST_CASE("during a transfer an application can read and cancel, from its callback or from another thread") {
    const Desk desk;
    CHECK(desk.output({}, 2, "open source flatbed during a get @xres during b try @xres 75 during c cancel scan d") ==
          "150, 00000000 23, 80210006, 00000000 23, 00000001 23, 00000000 23");
    CHECK(desk.output({"--data", "StallAt=1"}, 2,
                      "open source flatbed beside e get @xres cancel beside f try @xres 75 get @xres") ==
          "150, 00000001 23, 00000000 23, 00000000, 75");
}

TEST_CASE("one application deletes an item while another hears the event") {
    const Daemon daemon({{"camera", sample(Host::linux_host, "camera")}});
    const Words options{"--socket", daemon.socket()};
    const Desk desk;
    const std::string name = daemon.connect().open().item("Album").info().full_name + "\\IMG_0001";
    const std::string item = "open item " + name.substr(name.find("Root") + 4);
    Program listener(desk.command(options, 2, item + " listen hear type"));
    listener.await_out("listening");
    CHECK_THAT(desk.output(options, 2, item + " delete"), is_empty());
    const Words heard = lines_of(listener.wait().out);
    REQUIRE(heard.size() == 3);
    CHECK(heard[1] == "A picture or folder is gone, Sample camera, " + name);
    CHECK((std::stoul(heard[2], nullptr, 16) & WiaItemTypeDeleted) != 0);
}

TEST_CASE("an application takes a picture, uploads one, and downloads a folder") {
    const Desk desk;
    const auto page = desk.reference({"-d", "minimal", "scan"});
    REQUIRE(run_wia({"-d", "minimal", "scan", "-o", desk.folder / "up.bmp"}).status == 0);
    CHECK(desk.output({"-d", "camera"}, 2,
                      "open picture scan new item \\Album upload Mine up.bmp item \\Album folder all") ==
          "00000000 23, 00000000, 00000000 222223");
    CHECK(same_pixels({desk.pages("all").at(4)}, page));
}

TEST_CASE("dialogs take the selected device with the settings of the command line, and replace no file") {
    const Desk desk;
    desk.folder.write("Page.bmp", "precious");
    CHECK(desk.output({"--set", "Feeder:pages=2"}, 2, "dialog .") == "Page 2.bmp, Page 3.bmp");
    CHECK(read_file(desk.folder / "Page.bmp") == "precious");
    CHECK_THAT(desk.output({"-d", "legacy"}, 1, "dialog grey1.bmp"), is_empty());
    CHECK(same_pixels(desk.pages("grey"), desk.reference({"-d", "legacy", "scan", "--set", "datatype=grayscale"})));
    const Finished refused = desk.run({"--set", "xres=7"}, 2, "say started");
    CHECK(refused.status == 2);
    CHECK_THAT(refused.out, is_empty());
}

}  // namespace wia::test
