// The sample camera's changing tree, and the user's own pictures.
#include <algorithm>

#include "pages.hpp"

namespace wia::test {
namespace {

bool has_item(const Device& device, const std::string& path) {
    const Words paths = paths_of(device);
    return std::count(paths.begin(), paths.end(), path) > 0;
}

std::string next_change(const Service& service) {
    const Event event = await_event(service);
    return cat(guid_name(event.guid), ' ', event.item);
}

// Red on the left and blue on the right, 40 by 20 pixels.
class TwoHalves final : public ImageReader {
public:
    TwoHalves() { set_info({.width = 40, .height = 20, .stored_depth = 24}); }

    void read_row(std::span<std::uint8_t> row) override {
        for (std::size_t i = 0; i < row.size(); ++i) row[i] = i % 3 == (i < row.size() / 2 ? 0U : 2U) ? 255 : 0;
    }
};

std::string two_halves(ImageFormat format) {
    ScratchFile file(std::filesystem::temp_directory_path());
    TwoHalves picture;
    write_image(format, file)->add_page(picture);
    return std::string(as_text(file.map().bytes()));
}

}  // namespace

TEST_CASE("Three refused deletions never reach the camera, and a real one reaches three of three watchers") {
    ON_EACH_HOST(host);
    const Daemon daemon({{"camera", sample(host, "camera")}});
    std::vector<std::pair<Service, Device>> watchers;
    for (int count = 0; count < 3; ++count) {
        const Service service = daemon.connect();
        watchers.emplace_back(service, service.open());
        service.watch("camera");
    }
    const Item held = watchers[0].second.item("Album/IMG_0002");

    const Service service = daemon.connect();
    int deletions = 0;
    service.listeners().call = [&](const CallRecord& call) { deletions += call.name == "drvDeleteItem"; };
    service.trace();
    const Device device = service.open();
    CHECK(error_of([&] { device.root().remove(); }).code() == E_INVALIDARG);
    CHECK(error_of([&] { device.item("Album").remove(); }).code() == E_INVALIDARG);
    CHECK(error_of([&] { device.item("Protected/IMG_0004").remove(); }).code() == E_ACCESSDENIED);
    CHECK(deletions == 0);

    device.item("Album/IMG_0002").remove();
    CHECK(deletions == 1);
    CHECK(scan_all(held).result == WIA_ERROR_ITEM_DELETED);
    const Words left{"Root", "Album", "Album/IMG_0001", "Album/IMG_0003", "Protected", "Protected/IMG_0004", "Burst"};
    for (const auto& watcher : watchers) {
        CHECK(next_change(watcher.first) == R"(WIA_EVENT_ITEM_DELETED 0000\Root\Album\IMG_0002)");
        CHECK(paths_of(watcher.second) == left);
    }
    device.root().command(WIA_CMD_SYNCHRONIZE);
    CHECK(paths_of(device) == left);

    simulate(device, "Offline=1");
    CHECK_THAT(error_of([&] { device.item("Album/IMG_0001").remove(); }).what(), has("the camera is offline"));
    CHECK(paths_of(device) == left);
}

TEST_CASE("The camera's tree grows by command, by analysis, by its button and by itself") {
    ON_EACH_HOST(host);
    const Service service = start_driver(sample(host, "camera"));
    const Device device = service.open();
    service.watch("");
    const auto taken = device.root().command(WIA_CMD_TAKE_PICTURE);
    REQUIRE(taken);
    CHECK(next_change(service) == R"(WIA_EVENT_ITEM_CREATED 0000\Root\Album\IMG_0005)");
    CHECK(scan_all(*taken).images().at(0).info.width == 640);

    device.item("Burst").analyze();
    for (const char* frame : {"6", "7", "8"})
        CHECK(next_change(service) == cat(R"(WIA_EVENT_ITEM_CREATED 0000\Root\Burst\IMG_000)", frame));

    simulate(device, "Button");
    CHECK(next_change(service) == R"(WIA_EVENT_ITEM_CREATED 0000\Root\Album\IMG_0009)");
    CHECK(await_event(service).guid == WIA_EVENT_TREE_UPDATED);
    CHECK(device.root().get(WIA_DPC_PICTURES_TAKEN) == Value(9));

    simulate(device, "TimeLapse=50");
    CHECK(next_change(service) == R"(WIA_EVENT_ITEM_CREATED 0000\Root\Album\IMG_0010)");
    CHECK(eventually([&] { return has_item(device, "Album/IMG_0012"); }));
}

TEST_CASE("The camera's clock runs, and a folder gives all its pictures in one transfer") {
    ON_EACH_HOST(host);
    const Device device = start_driver(sample(host, "camera")).open();
    const Value before = device.root().get(WIA_DPA_DEVICE_TIME);
    CHECK(eventually([&] { return device.root().get(WIA_DPA_DEVICE_TIME) != before; }));

    const Scanned album = scan_all(device.item("Album"), {.children = true});
    REQUIRE(album.files.size() == 3);
    for (std::size_t i = 0; i < 3; ++i) {
        CHECK(album.streams[i].name == cat("IMG_000", i + 1));
        CHECK((scan_all(device.item(cat("Album/IMG_000", i + 1))).files == Words{album.files[i]}));
    }
    CHECK((album.files[0] != album.files[1]));
    CHECK(scan_all(device.root(), {.children = true}).files.size() == 4);
}

TEST_CASE("A file that is uploaded to the camera comes back unchanged to another client") {
    ON_EACH_HOST(host);
    const Daemon daemon({{"camera", sample(host, "camera")}});
    const TemporaryFolder folder;
    const std::string picture = two_halves(ImageFormat::png);
    const Words upload = daemon.wia({"upload", "Album", folder.write("flag.png", picture)});
    REQUIRE(run(upload).status == 0);
    CHECK_THAT(run(upload).err, has("already"));
    CHECK_THAT(run(daemon.wia({"upload", "Album", folder.write("empty.png", "")})).err, has("empty"));

    const Device device = daemon.connect().open();
    const Item stored = device.item("Album/flag");
    CHECK(stored.get(WIA_IPA_FORMAT) == Value(WiaImgFmt_PNG));
    CHECK((scan_all(stored).files == Words{picture}));
    CHECK(error_of([&] { stored.upload(as_octets("other")); }).code() == E_ACCESSDENIED);
    CHECK_FALSE(has_item(device, "Album/empty"));
}

TEST_CASE("The camera and the scanner serve the user's pictures, and never alter or delete them") {
    ON_EACH_HOST(host);
    const TemporaryFolder folder;
    std::filesystem::create_directory(folder / "more");
    const std::map<std::string, std::string> files{{"a.png", two_halves(ImageFormat::png)},
                                                   {"b.BMP", two_halves(ImageFormat::bmp)},
                                                   {"more/c \u00e9.jpg", two_halves(ImageFormat::jpeg)},
                                                   {"more/d.png", "damaged"},
                                                   {"notes.txt", "text"}};
    for (const auto& file : files) folder.write(file.first, file.second);
    const std::string data = "Pictures=" + folder.path().string();

    const Device camera = start_driver(sample(host, "camera"), {data}).open();
    CHECK(paths_of(camera) == Words{"Root", "Pictures", "Pictures/a.png", "Pictures/b.BMP", "Pictures/more",
                                    "Pictures/more/c \u00e9.jpg", "Pictures/more/d.png"});
    for (const auto& file : files) {
        if (file.first != "notes.txt")
            CHECK((scan_all(camera.item("Pictures/" + file.first)).files == Words{file.second}));
    }
    const Item png = camera.item("Pictures/a.png");
    png.set(WIA_IPA_FORMAT, WiaImgFmt_BMP);
    const Scanned converted = scan_all(png);
    CHECK(png.get(WIA_IPA_ITEM_SIZE).integer() == std::ssize(converted.files.at(0)));
    CHECK(converted.images().at(0).rows == decode_pages(as_octets(files.at("a.png"))).at(0).rows);
    png.remove();
    camera.root().command(WIA_CMD_SYNCHRONIZE);
    CHECK_FALSE(has_item(camera, "Pictures/a.png"));
    camera.item("Pictures").create_child("a.png", WiaItemTypeFile | WiaItemTypeTransfer).upload(as_octets("other"));

    const Scanned scanned =
        scan_all(use_feeder(start_driver(sample(host, "scanner"), {data}).open(), FRONT_ONLY, ALL_PAGES));
    CHECK_THAT(scanned.error, has("d.png is damaged"));
    REQUIRE(scanned.files.size() == 3);
    // The picture is as wide as the page, and so 4.25 inches high.
    const Image page = scanned.images().at(0);
    CHECK(std::vector{page.rgb(318, 318), page.rgb(319, 318), page.rgb(319, 319)} ==
          std::vector{0xFF0000U, 0x0000FFU, 0xFFFFFFU});

    CHECK(folder.names() == Words{"a.png", "b.BMP", "more", "notes.txt"});
    for (const auto& file : files) CHECK((read_file(folder / file.first) == file.second));
}

}  // namespace wia::test
