// The conformance rules. Ids are stable: lock_01 is lock-01 to users. docs/rules.md is printed from this table.
// The columns are the fields of RuleInfo: id, level, basis, model, text; why; remedy; page, needs, unchecked.

RULE(lifecycle_01, must, stated, any, "exports DllGetClassObject and DllCanUnloadNow, and has a factory for its USDClass",
     "COM cannot create or unload the driver, so the device may never reach any application.",
     "Export both functions in the .def file and serve the INF's USDClass from DllGetClassObject.",
     "--hello-world---definition-file")
RULE(lifecycle_02, must, stated, any, "can be aggregated and exposes IUnknown, IStiUSD and IWiaMiniDrv",
     "The service creates the driver inside an object of its own and cannot use it without these interfaces.",
     "Accept an outer unknown in CreateInstance and answer for IStiUSD and IWiaMiniDrv in QueryInterface.",
     "providing-a-com-interface")
RULE(lifecycle_03, must, stated, any, "succeeds in Initialize and GetCapabilities; a 2.0 driver reports STI_VERSION_3",
     "A failure stops the driver from loading, and a wrong version gets it treated as a WIA 1.0 driver.",
     "Return S_OK from Initialize and GetCapabilities, and set dwVersion to STI_VERSION_3 for WIA 2.0.",
     "loading-and-unloading-a-wia-minidriver")
RULE(lifecycle_04, must, stated, any, "leaves the device key open",
     "The service still owns the key, so its later use or close hits a dead or reused handle.",
     "Do not call RegCloseKey on the key given to IStiUSD::Initialize; close only keys you opened.",
     "loading-and-unloading-a-wia-minidriver")
RULE(lifecycle_05, should, stated, any, "writes to the registry only below its device key",
     "The service runs with few rights, so writes elsewhere can be denied and the settings lost.",
     "Keep settings below the key given to IStiUSD::Initialize, such as in its DeviceData subkey.",
     "registry-access-for-wia-drivers", "the Linux host, and for keys a driver that opens one")
RULE(lifecycle_06, must, stated, any, "answers drvGetCapabilities with no connection and a null context",
     "The service asks for events before any client connects, so a failure leaves the buttons dead.",
     "Make drvGetCapabilities work without pWiasContext or anything that drvInitializeWia sets up.",
     "initializing-the-wia-minidriver")
RULE(lifecycle_07, must, stated, any, "returns a root item from every successful drvInitializeWia",
     "With no root the service has no tree to give out, so applications cannot open the device.",
     "Store the root item in *ppIDrvItemRoot on every successful drvInitializeWia, not just the first.",
     "nf-wiamindr_lh-iwiaminidrv-drvinitializewia")
RULE(lifecycle_08, should, stated, any, "returns the same root to overlapping connections",
     "Clients get separate trees, so an item added or deleted through one is wrong in the other.",
     "Build the tree on the first drvInitializeWia, keep its root and return that to later clients.",
     "creating-the-wia-driver-item-tree")
RULE(lifecycle_09, must, stated, any, "keeps serving one client after another leaves",
     "Closing one application breaks scanning in another that still has the device open.",
     "Count connections and free shared state in drvUnInitializeWia only when the last one closes.",
     "how-the-application-releases-the-wia-device")
RULE(lifecycle_10, must, stated, any, "accepts a new connection after the last one closed",
     "The device works once, then cannot be opened again until the driver is reloaded.",
     "Clear the root pointer at the last drvUnInitializeWia and rebuild the tree in drvInitializeWia.",
     "how-the-application-releases-the-wia-device")
RULE(lifecycle_11, must, stated, any, "implements Diagnostic, LockDevice and UnLockDevice",
     "Windows cannot test the device, or reserve it for one client before a scan.",
     "Implement Diagnostic, LockDevice and UnLockDevice in IStiUSD, returning S_OK when all is well.",
     "providing-an-istiusd-interface")
RULE(lifecycle_12, should, stated, any, "zeroes the device error value on success",
     "A stale value can be taken for a device error after a call that went well.",
     "Set *plDevErrVal to 0 at the start of every IWiaMiniDrv method that takes it.",
     "error-reporting")
RULE(lifecycle_13, must, stated, any, "declares WIA_CMD_SYNCHRONIZE and carries it out",
     "Applications cannot ask for a fresh item tree when the device's contents have changed.",
     "List WIA_CMD_SYNCHRONIZE in drvGetCapabilities and bring the tree up to date in drvDeviceCommand.",
     "wia-driver-command-support")
RULE(lifecycle_14, must, stated, any, "passes AddRef and Release on to the outer unknown that it accepted",
     "The service counts references on its outer object, so the driver is freed too soon or never.",
     "Keep the outer unknown from CreateInstance, and delegate the three IUnknown methods to it.",
     "providing-a-com-interface")

RULE(lock_01, should, stated, any, "reaches IStiDevice::LockDevice from drvLockWiaDevice, and likewise for unlocking",
     "Without the STI lock, status polls and STI clients can reach the device in the middle of a scan.",
     "Call IStiDevice::LockDevice from drvLockWiaDevice and UnLockDevice from drvUnLockWiaDevice.",
     "locking-and-unlocking-best-practices")
RULE(lock_02, must, stated, any, "leaves locks and unlocks balanced after every operation",
     "A lock left held keeps the device busy for everyone, and an extra unlock exposes work in progress.",
     "Pair each successful LockDevice with one UnLockDevice, on error and cancel paths too.",
     "nf-sti-istidevice-lockdevice")
RULE(lock_03, should, derived, any, "fails drvLockWiaDevice when the STI lock times out",
     "The service goes ahead as if it had the device while another client is still using it.",
     "Return the failure from IStiDevice::LockDevice as the result of drvLockWiaDevice.",
     "nf-sti-istidevice-lockdevice")
RULE(lock_04, must, derived, any, "copes with IStiUSD::LockDevice before it has an IStiDevice",
     "The first lock comes before drvInitializeWia, so a failure here stops every first connection.",
     "Do not use the IStiDevice pointer in IStiUSD::LockDevice; it only arrives with drvInitializeWia.",
     "how-the-application-creates-the-wia-device")
RULE(lock_05, must, derived, any, "does not block drvNotifyPnpEvent behind a running transfer",
     "A cancel request or news of an unplugging cannot reach the driver until the scan has ended.",
     "Set a flag in drvNotifyPnpEvent and return, taking no lock that drvAcquireItemData holds.",
     "providing-event-notification")

RULE(tree_01, must, stated, any, "gives each item the flags of its category",
     "Applications go by the flags to find what they can scan or browse, so they miss or misuse the item.",
     "Pass wiasCreateDrvItem all the WiaItemType flags that the item's WIA_IPA_ITEM_CATEGORY calls for.",
     "wia-ipa-item-category")
RULE(tree_02, must, stated, any, "passes Folder or File to wiasCreateDrvItem, and Image or Audio only along with File",
     "Clients cannot tell whether the item holds data or other items, and its creation may fail.",
     "Include WiaItemTypeFolder or WiaItemTypeFile, and add WiaItemTypeFile to any image or audio item.",
     "nf-wiamdef-wiascreatedrvitem")
RULE(tree_03, must, stated, any, "names the root Root and uses the full name it was given",
     "Lookups by full name start from the root name that the service chose, so they find nothing.",
     "Create the root with the name Root and the bstrRootFullItemName given to drvInitializeWia.",
     "how-the-application-creates-the-wia-device")
RULE(tree_04, must, stated, any, "gives every item a unique full name",
     "A lookup or an event that names one of two such items can land on the wrong one.",
     "Give siblings different names in wiasCreateDrvItem, adding a number where needed.",
     "wia-ipa-item-name")
RULE(tree_05, should, derived, any, "forms a full name from the parent's, a backslash and the item name",
     "A client that builds a path from item names cannot find the item by it.",
     "Join the parent's full name, a backslash and the item name before calling wiasCreateDrvItem.",
     "how-the-application-creates-the-wia-device")
RULE(tree_06, must, stated, any, "adds children to folders only",
     "AddItemToFolder refuses a parent that is not a folder, so the child never appears.",
     "Create the parent with WiaItemTypeFolder before passing it to AddItemToFolder.",
     "nf-wiamindr_lh-iwiadrvitem-additemtofolder", "an item below the root")
RULE(tree_07, must, stated, wia1, "names its scan item Flatbed, or Feeder if there is no bed",
     "WIA 1.0 applications that look for the scan item by its standard name do not find it.",
     "Name the scan item Flatbed in wiasCreateDrvItem, or Feeder if the scanner has no bed.",
     "wia-scanner-item-tree-layout-for-windows-me-and-windows-xp", "a scanner")
RULE(tree_08, should, stated, any, "puts the flatbed first among the root's children",
     "Older applications take the first child for the flatbed and scan from the wrong source.",
     "Call AddItemToFolder for the flatbed before any other child of the root.",
     "wia-flatbed-scanner-compatibility-for-windows-xp-and-windows-me", "a flatbed item")
RULE(tree_09, must, stated, wia2, "places feeder and auto items under the root, sides under the feeder, finished files in folders",
     "Applications look for each category in its set place and miss an item that sits elsewhere.",
     "Add feeder and auto items to the root, sides to the feeder and finished files to a folder.",
     "wia-item-categories", "a feeder, auto or file item")
RULE(tree_10, must, stated, wia2, "has both a front and a back item or neither",
     "An application that sets up each side of a duplex scan finds one of the two missing.",
     "Create both a WIA_CATEGORY_FEEDER_FRONT and a WIA_CATEGORY_FEEDER_BACK item, or remove the lone one.",
     "advanced-duplex-capable-document-feeder", "a front or back item")
RULE(tree_11, must, stated, wia2, "has a flatbed, feeder or film item beside any auto item",
     "Applications that choose their own settings are left with no source to scan from.",
     "Add a flatbed, feeder or film item under the root for each input that the auto item uses.",
     "auto-item", "an auto item")
RULE(tree_12, should, derived, wia2, "sets FLAT, FEED, FILM_TPA, STOR and AUTO_SOURCE to match the items present",
     "Applications offer a source that is not there, or hide one that is.",
     "Work out WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES from the items that you put in the tree.",
     "wia-dps-document-handling-capabilities", "a scanner with WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES")
RULE(tree_13, must, stated, any, "queues an event after changing the tree",
     "Open applications keep showing the old items because nothing tells them to look again.",
     "Call wiasQueueEvent with WIA_EVENT_TREE_UPDATED or WIA_EVENT_ITEM_CREATED after the change.",
     "changing-the-wia-item-tree-structure", "a command that changes the tree")
RULE(tree_14, must, stated, any, "calls UnlinkItemTree on the root only, with Deleted or Disconnected",
     "The tree is not taken down properly, so clients can go on using items that are gone.",
     "Call UnlinkItemTree on the root, with WiaItemTypeDisconnected or WiaItemTypeDeleted.",
     "nf-wiamindr_lh-iwiadrvitem-unlinkitemtree", "a call of UnlinkItemTree")

RULE(prop_required_01, must, stated, wia2, "has the required root properties",
     "Applications read the root first to learn what the scanner can do, and may give up there.",
     "Add the missing property to the root item in drvInitItemProperties.",
     "required-root-item-properties-for-wia-scanners")
RULE(prop_required_02, must, stated, wia2, "has the required flatbed and region properties",
     "An application that sets up a flatbed scan gets an error for a property it may rely on.",
     "Add the missing property to the flatbed or its region in drvInitItemProperties.",
     "required-flatbed-item-properties", "a flatbed item")
RULE(prop_required_03, must, stated, wia2, "has the required feeder and side properties",
     "Applications cannot fully set up a feeder job, such as its page count, size or sides.",
     "Add the missing property to the feeder, or its front or back item, in drvInitItemProperties.",
     "required-wia-item-properties-for-feeder-scanners", "a feeder item")
RULE(prop_required_04, must, stated, wia2, "has the required film and frame properties",
     "Applications cannot fully set up a scan of slides or negatives, or place its frames.",
     "Add the missing property to the film item or its frame in drvInitItemProperties.",
     "required-wia-item-properties-for-film-scanners", "a film item")
RULE(prop_required_05, must, stated, wia2, "has the required folder and finished-file properties",
     "A client that browses storage cannot tell what an item is or what it may do with it.",
     "Give folders and files WIA_IPA_ITEM_CATEGORY and WIA_IPA_ACCESS_RIGHTS in drvInitItemProperties.",
     "required-wia-item-properties-for-scanner-storage", "a folder or file item")
RULE(prop_required_06, must, stated, wia2, "has the required auto item properties",
     "Applications cannot recognise the auto item or choose the file format of an automatic scan.",
     "Give the auto item ITEM_CATEGORY, FORMAT, PREFERRED_FORMAT, TYMED and COMPRESSION.",
     "wia-properties-supported-by-an-auto-item", "an auto item")
RULE(prop_required_07, must, stated, wia1, "has the required root and scan item properties",
     "WIA 1.0 applications need these to size the bed and the image, and may fail before scanning.",
     "Add the missing WIA 1.0 property to the root or scan item in drvInitItemProperties.",
     "properties-for-wia-scanner-minidrivers", "a scanner")
RULE(prop_required_08, should, stated, any, "has ITEM_SIZE, BUFFER_SIZE, FORMAT, PREFERRED_FORMAT, TYMED and FILENAME_EXTENSION on any Transfer item",
     "A client cannot choose a format, size a buffer or name the file for the item's data.",
     "Declare all six properties in drvInitItemProperties for each item with WiaItemTypeTransfer.",
     "wia-data-item")
RULE(prop_required_09, must, stated, any, "has THRESHOLD if it offers 1-bit data, and RAW_BITS_PER_CHANNEL if it offers RAW",
     "Users cannot set where grey turns to black, or clients cannot learn the layout of RAW pixels.",
     "Add WIA_IPS_THRESHOLD along with 1-bit data, and WIA_IPA_RAW_BITS_PER_CHANNEL along with RAW.",
     "required-flatbed-item-properties", "1-bit data or the RAW format")
RULE(prop_required_10, must, stated, any, "offers BMP on scan sources; 1.0 also MEMORYBMP by callback",
     "BMP is the format that every application may count on, so some cannot scan at all without it.",
     "Offer WiaImgFmt_BMP with TYMED_FILE and, in WIA 1.0, WiaImgFmt_MEMORYBMP with TYMED_CALLBACK.",
     "required-flatbed-item-properties", "a scan source")
RULE(prop_required_11, must, stated, any, "sets SUPPORTS_CHILD_ITEM_CREATION wherever it asks for the segmentation filter",
     "The filter makes a child item for each region it finds, which this item does not say it allows.",
     "Set WIA_IPS_SUPPORTS_CHILD_ITEM_CREATION to TRUE on items with WIA_USE_SEGMENTATION_FILTER.",
     "wia-ips-supports-child-item-creation", "an item that asks for the segmentation filter")
RULE(prop_required_12, should, stated, any, "declares names, then values, then attributes",
     "A property set before it is declared can be left without its name or its valid values.",
     "Call wiasSetItemPropNames, then wiasWriteMultiple, then wiasSetItemPropAttribs.",
     "adding-wia-properties-to-a-wia-item")
RULE(prop_required_13, should, derived, any, "does not overwrite service-owned properties",
     "Clients see names, flags or device details that differ from what the service has on record.",
     "Leave ITEM_NAME, FULL_ITEM_NAME, ITEM_FLAGS and the WIA_DIP properties for the service to write.",
     "properties-for-all-wia-minidrivers")
RULE(prop_required_14, should, derived, any, "has ROTATION on scan sources",
     "Windows Fax and Scan is reported to refuse a scanner that lacks it.",
     "Declare WIA_IPS_ROTATION as a list. PORTRAIT alone will do.",
     "wia-ips-rotation", "a scan source")

RULE(prop_valid_01, must, stated, any, "gives each standard property its documented type, access and kind of valid values",
     "Applications assume the documented form, so they misread the property or cannot write it.",
     "Give the value and its WIA_PROPERTY_INFO the type, access and kind on the property's own page.",
     "wia-properties")
RULE(prop_valid_02, must, derived, any, "declares the same type in the attributes as in the value, and one kind only (none, range, list, flag)",
     "Clients and the service decode the valid values wrongly and refuse good writes or show junk.",
     "Match vt in WIA_PROPERTY_INFO to the value, and set just one of NONE, RANGE, LIST and FLAG.",
     "ns-wiamindr_lh-_wia_property_info")
RULE(prop_valid_03, must, derived, any, "keeps every current value inside its valid set",
     "A dialogue cannot show the current value, and writing it back unchanged is refused.",
     "Whenever you change a property's valid values, also write a current value that lies among them.",
     "writing-wia-properties-by-a-driver")
RULE(prop_valid_04, should, derived, any, "has non-empty lists, ordered ranges and nominal values that are themselves valid",
     "Applications show an empty control, or are refused when they reset it to the nominal value.",
     "Give each list an entry, keep Min at or below Max, and pick Nom from the valid values.",
     "ns-wiamindr_lh-_wia_property_info")
RULE(prop_valid_05, must, stated, wia2, "starts with FORMAT BMP, TYMED_FILE and no compression on scan sources",
     "An application that keeps the defaults expects a plain BMP file and gets something else.",
     "Start with WiaImgFmt_BMP, TYMED_FILE and WIA_COMPRESSION_NONE in drvInitItemProperties.",
     "wia-ipa-format", "a scan source")
RULE(prop_valid_06, must, stated, wia2, "starts the feeder at FRONT_ONLY",
     "An application that never asked for duplex can get the backs of sheets among its pages.",
     "Set WIA_IPS_DOCUMENT_HANDLING_SELECT to FRONT_ONLY in drvInitItemProperties.",
     "wia-ips-document-handling-select", "a feeder item")
RULE(prop_valid_07, should, stated, any, "does not start with WIA_PAGE_AUTO",
     "An application unaware of automatic sizing gets an image of a size it did not expect.",
     "Start WIA_IPS_PAGE_SIZE at a fixed size or WIA_PAGE_CUSTOM and let clients opt in to auto.",
     "custom-and-auto-page-sizes", "WIA_IPS_PAGE_SIZE")
RULE(prop_valid_08, must, stated, wia2, "offers neither callback TYMEDs nor MEMORYBMP",
     "Windows adds these itself for older applications; a stream transfer has no use for them.",
     "Remove the callback TYMEDs and WiaImgFmt_MEMORYBMP from your lists and drvGetWiaFormatInfo.",
     "data-transfer-between-legacy-application-and-windows-vista-driver")
RULE(prop_valid_09, should, stated, any, "keeps brightness and contrast within -1000 to 1000, and threshold within 0 to 255",
     "Applications that assume the standard scale give too dark or too light a scan, or are refused.",
     "Advertise the standard ranges and convert to the hardware's own scale inside the driver.",
     "wia-ips-brightness", "brightness, contrast or threshold")
RULE(prop_valid_10, should, derived, any, "lists the same format and TYMED pairs in drvGetWiaFormatInfo as in its properties",
     "A client picks a format from one list and is then refused by the other.",
     "Fill drvGetWiaFormatInfo and the valid FORMAT and TYMED values from a single table.",
     "adding-image-format-support")
RULE(prop_valid_11, must, stated, any, "numbers private properties from WIA_PRIVATE_DEVPROP or WIA_PRIVATE_ITEMPROP and names them",
     "A low id can clash with a standard property, and one with no name cannot be found by name.",
     "Count ids up from WIA_PRIVATE_DEVPROP or WIA_PRIVATE_ITEMPROP and name each in wiasSetItemPropNames.",
     "defining-custom-properties", "a private property")
RULE(prop_valid_12, must, stated, any, "offers WIA_DATA_AUTO and WIA_DEPTH_AUTO together or not at all",
     "A client that picks automatic colour in one property has no matching value for the other.",
     "List WIA_DATA_AUTO in WIA_IPA_DATATYPE and WIA_DEPTH_AUTO in WIA_IPA_DEPTH, or drop both.",
     "wia-ipa-depth", "WIA_DATA_AUTO or WIA_DEPTH_AUTO")
RULE(prop_valid_13, must, stated, any, "for RAW, has one bit count per channel, adding up to DEPTH, and ITEM_SIZE 0",
     "Clients split RAW pixels in the wrong places, or trust a size that the data does not have.",
     "For RAW, keep WIA_IPA_RAW_BITS_PER_CHANNEL in step with DEPTH and set WIA_IPA_ITEM_SIZE to 0.",
     "property-validation-for-raw-format-transfers", "the RAW format")
RULE(prop_valid_14, should, derived, any, "does not mark live status properties cacheable",
     "Windows answers from its cache without asking the driver, so clients see an old status.",
     "Leave WIA_PROP_CACHEABLE off any property that drvReadItemProperties refreshes.",
     "nf-wiamdef-wiassetitempropattribs", "a status property")
RULE(prop_valid_15, should, derived, any, "starts brightness and contrast inside their ranges, and not at an end",
     "An application that leaves the setting alone gets the darkest, lightest or flattest picture.",
     "Start at the neutral value, which is 0 in a range of -1000 to 1000.",
     "wia-ips-brightness", "brightness or contrast")
RULE(prop_valid_16, should, derived, any, "states sizes, formats and a status that agree with its other properties",
     "Applications plan a scan from these, and get a wrong size, format or warning.",
     "Derive the limits, the preferred format and the status from what the ranges and lists come from.",
     "wia-ips-max-horizontal-size", "a scan source")

RULE(validate_01, must, stated, any, "rejects a value outside a list, range or flag mask",
     "The application is told that a bad value was taken, and the scan later fails or comes out wrong.",
     "End drvValidateItemProperties with wiasValidateItemProperties and return its result.",
     "writing-wia-properties-by-a-driver", "a setting that clients can change")
RULE(validate_02, should, derived, any, "accepts every advertised value, and its own current values",
     "The user picks a choice that the driver itself offered and gets an error.",
     "Accept all listed values in drvValidateItemProperties, or stop listing those you cannot take.",
     "ns-wiamindr_lh-_wia_property_info", "a setting that clients can change")
RULE(validate_03, must, stated, any, "updates DEPTH and its list when DATATYPE changes",
     "A switch between colour, grey and black and white leaves a depth that does not fit the new mode.",
     "When DATATYPE changes, call wiasSetValidListLong for WIA_IPA_DEPTH and write a depth from that list.",
     "writing-wia-item-properties-by-an-application", "two data types")
RULE(validate_04, should, derived, any, "keeps CHANNELS_PER_PIXEL times BITS_PER_CHANNEL equal to DEPTH",
     "Clients that work out the pixel layout from the channels misread the image data.",
     "Write WIA_IPA_CHANNELS_PER_PIXEL and WIA_IPA_BITS_PER_CHANNEL whenever the depth changes.",
     "wia-ipa-datatype", "WIA_IPA_CHANNELS_PER_PIXEL and WIA_IPA_BITS_PER_CHANNEL")
RULE(validate_05, must, stated, any, "updates positions and extents when resolution changes",
     "The area is counted in pixels, so at a higher resolution only part of the page is scanned.",
     "Call wiasUpdateScanRect from drvValidateItemProperties after any resolution write.",
     "wia-ips-xextent", "two resolutions")
RULE(validate_06, must, derived, any, "keeps position plus extent within the scan area",
     "The scanner is asked for an area past its edge, so the scan fails or is cut short or padded.",
     "When XPOS or YPOS moves, shrink the extent and its range to fit, as wiasUpdateScanRect does.",
     "nf-wiamdef-wiasupdatescanrect", "a scan area of known size")
RULE(validate_07, must, stated, any, "rejects an impossible combination written together",
     "The write succeeds, yet the scan cannot have all the settings that the application asked for.",
     "Check values written in one call against each other and return E_INVALIDARG if they clash.",
     "property-contexts", "colour or a page size that does not fit sideways")
RULE(validate_08, must, stated, any, "adapts the FORMAT list to TYMED",
     "Clients are offered formats that cannot be delivered by the kind of transfer they chose.",
     "Call wiasUpdateValidFormat from drvValidateItemProperties when WIA_IPA_TYMED changes.",
     "adding-wia-properties-to-a-wia-item", "two media with different formats")
RULE(validate_09, should, stated, any, "makes FILENAME_EXTENSION follow FORMAT, without a dot, and empty for RAW",
     "Files are saved with a wrong extension or a doubled dot, and may open in the wrong program.",
     "Write WIA_IPA_FILENAME_EXTENSION on each FORMAT change: no leading dot, and empty for RAW.",
     "wia-ipa-filename-extension", "WIA_IPA_FILENAME_EXTENSION")
RULE(validate_10, must, stated, any, "sets page width, height and extents from a fixed PAGE_SIZE",
     "The user picks A4 or Letter but the scan keeps the size that was set before.",
     "On a fixed PAGE_SIZE, write PAGE_WIDTH, PAGE_HEIGHT and the extents in drvValidateItemProperties.",
     "wia-ips-xextent", "a common page size")
RULE(validate_11, should, stated, any, "switches PAGE_SIZE to custom when an extent stops matching",
     "The application still shows A4 or Letter while a different area is scanned.",
     "Write WIA_PAGE_CUSTOM to PAGE_SIZE when a client sets an extent that no longer matches it.",
     "custom-and-auto-page-sizes", "a common page size, and an extent that can shrink")
RULE(validate_12, should, stated, any, "drops the page sizes that do not fit the orientation, and no others",
     "Users can pick a page that is too wide for the scanner once it is turned sideways.",
     "Rebuild the PAGE_SIZE list with wiasSetValidListLong whenever WIA_IPS_ORIENTATION changes.",
     "page-size-and-orientation", "LANDSCAPE, and a page size that does not fit sideways")
RULE(validate_13, must, stated, any, "leaves the selection alone when ROTATION changes",
     "Turning the output image also changes which part of the page is scanned.",
     "Apply WIA_IPS_ROTATION to the scanned image only, leaving positions and extents as they are.",
     "wia-ips-rotation", "WIA_IPS_ROTATION")
RULE(validate_14, should, stated, any, "rejects or resolves an intent that is both colour and grey",
     "The intent claims two image types, so the application cannot tell which it will get.",
     "Return E_INVALIDARG for a WIA_IPS_CUR_INTENT with both types, or keep only one of them.",
     "wia-ips-cur-intent", "the colour and grey intents")
RULE(validate_15, must, stated, any, "keeps clients' settings apart",
     "A setting made in one application changes the scans of another.",
     "Read settings from the pWiasContext of each call instead of keeping them in the driver object.",
     "about-item-properties", "a setting that clients can change")
RULE(validate_16, must, stated, any, "sets the data type that an intent asks for",
     "Simple applications choose colour or grey by intent alone, and get the other.",
     "When WIA_IPS_CUR_INTENT is written, set WIA_IPA_DATATYPE and all that follows from it.",
     "wia-ips-cur-intent", "two data types with their intents")
RULE(validate_17, should, derived, wia2, "keeps PIXELS_PER_LINE, NUMBER_OF_LINES and BYTES_PER_LINE close to the settings",
     "Older applications size their buffers by these, and overrun them or cut the page.",
     "Recompute them at the end of every drvValidateItemProperties.",
     "wia-ipa-pixels-per-line", "one of those properties")
RULE(validate_18, should, derived, any, "leaves the other settings alone when brightness, contrast or threshold is written",
     "A user who moves one slider loses the area, the mode or the resolution.",
     "Change a property only when one that it depends on was written.",
     "property-contexts", "brightness, contrast or threshold")

RULE(transfer_01, must, stated, any, "succeeds in every format and TYMED pair it offers",
     "The user picks a format on offer and the scan fails or gives an unreadable file.",
     "Handle each pair from drvGetWiaFormatInfo in drvAcquireItemData, or stop offering it.",
     "HLK")
RULE(transfer_02, must, stated, any, "transfers after TYMED was written as signed or unsigned",
     "Applications write TYMED with either integer type, and those using the other one cannot scan.",
     "Accept both VT_I4 and VT_UI4 wherever you validate or read WIA_IPA_TYMED.",
     "HLK")
RULE(transfer_03, must, stated, wia2, "calls only Write, Seek and SetSize on a download stream",
     "The stream of an application or filter need not have other methods, so the scan can fail.",
     "Use only IStream::Write, Seek and SetSize in a download, and keep your own copy of what you need.",
     "HLK")
RULE(transfer_04, must, stated, wia2, "calls only Read, Seek and Stat on an upload stream",
     "The source stream may be read-only, and other calls can fail or alter the client's data.",
     "Use only IStream::Read, Seek and Stat on the stream of an upload.",
     "HLK", "a folder that takes uploads")
RULE(transfer_05, must, stated, any, "keeps progress between 0 and 100",
     "Progress bars overflow or jump when the percentage is out of range.",
     "Clamp the percentage to between 0 and 100 before each SendMessage or MiniDrvCallback.",
     "HLK")
RULE(transfer_06, must, stated, wia2, "reports byte counts that match the stream",
     "Clients that rely on the count show wrong progress or take a whole image for a partial one.",
     "Set ulTransferredBytes to the bytes written to the current stream so far, header included.",
     "HLK")
RULE(transfer_07, must, stated, wia2, "preserves what a stream already holds and adds after it",
     "Data that the application had already put in the stream is overwritten or cut off.",
     "Seek to the end of each new stream and treat that offset, not 0, as the start of the image.",
     "HLK")
RULE(transfer_08, must, stated, wia2, "repositions the stream after every callback",
     "A client that reads the stream during a callback moves it, so the next write corrupts the image.",
     "Keep your own write offset and Seek to it after every SendMessage.",
     "HLK")
RULE(transfer_09, must, stated, wia2, "releases a stream before the next GetNextStream and before returning, and never touches it again",
     "A stream still held keeps the client's file open, and one used after release can crash the service.",
     "Release each stream and clear its pointer before the next GetNextStream and before returning.",
     "HLK")
RULE(transfer_10, must, stated, wia2, "uses one stream per page for TYMED_FILE, one in all for TYMED_MULTIPAGE_FILE",
     "Pages run together in a single-image file, or one document is split across several files.",
     "Call GetNextStream once per page for TYMED_FILE and once per job for TYMED_MULTIPAGE_FILE.",
     "HLK", "a feeder job of several pages")
RULE(transfer_11, must, stated, wia2, "sends neither END_OF_STREAM nor END_OF_TRANSFER, nor an unknown message",
     "The service sends these too, so clients see the end twice and may close a file too soon.",
     "Remove WIA_TRANSFER_MSG_END_OF_STREAM and END_OF_TRANSFER from your SendMessage calls.",
     "HLK")
RULE(transfer_12, must, stated, any, "returns S_FALSE when a progress or data callback does",
     "The user cancels, but the scan goes on or is reported as complete or as a fault.",
     "Check each callback's result, and on S_FALSE stop and return S_FALSE from drvAcquireItemData.",
     "canceling-a-data-transfer")
RULE(transfer_13, must, stated, wia2, "makes no more callbacks after SendMessage cancels or fails",
     "The application is called again after it has given up and may have freed its state.",
     "Leave the transfer loop as soon as SendMessage cancels or fails, with no last progress message.",
     "HLK")
RULE(transfer_14, must, stated, wia2, "only releases the stream after a cancel, skip or error",
     "The client may already have dropped the file, so later writes fail or leave junk behind.",
     "After a cancel, skip or error, call only Release on the stream; do not flush or patch the header.",
     "HLK")
RULE(transfer_15, must, stated, wia2, "abandons all remaining items when GetNextStream gives S_FALSE",
     "The user cancels the job but the scanner carries on with the remaining pages or items.",
     "When GetNextStream gives S_FALSE, leave the whole page or item loop and return S_FALSE.",
     "HLK", "a feeder job or a folder of several items")
RULE(transfer_16, must, stated, wia2, "moves on after WIA_STATUS_SKIP_ITEM and ends with S_OK",
     "Skipping one page or item loses the rest of the job or makes it look failed.",
     "On WIA_STATUS_SKIP_ITEM, drop that item, go on to the next and return S_OK at the end.",
     "HLK")
RULE(transfer_17, must, stated, any, "fails when a callback or a stream method fails",
     "A full disk or a lost client goes unreported, and a cut-off image passes for a good one.",
     "Check the result of each callback and stream call, and return any failure from drvAcquireItemData.",
     "canceling-a-data-transfer")
RULE(transfer_18, must, stated, wia2, "fails cleanly when handed a null stream",
     "One faulty application can crash the service, or be told of a scan that went nowhere.",
     "Test the pointer from GetNextStream even after S_OK, and return an error if it is null.",
     "HLK")
RULE(transfer_19, must, stated, any, "finishes a cancelled transfer sooner than a full one",
     "The user presses Cancel and still has to wait for the whole scan.",
     "Call back between bands while the device scans, and abort the hardware scan on a cancel.",
     "HLK", "a scan that takes a while")
RULE(transfer_20, should, stated, wia2, "returns an unhandled device error as its result",
     "The application never learns the real fault, so it cannot tell the user what to put right.",
     "If nobody handles your WIA_TRANSFER_MSG_DEVICE_STATUS error, return it from drvAcquireItemData.",
     "wia-error-handling-architecture", "a device error that the driver reports during a transfer")
RULE(transfer_21, must, derived, wia2, "applies its settings without drvWriteItemProperties",
     "Stream transfers never call drvWriteItemProperties, so the user's settings are ignored.",
     "Read the item's properties and send them to the device at the start of drvAcquireItemData.",
     "istream-data-transfer-driver-changes", "a scan area that clients can change")
RULE(transfer_22, must, stated, wia2, "transfers the children itself if it claims that ability",
     "The service leaves the children to the driver, so their images never arrive.",
     "Transfer each child when lFlags has WIA_TRANSFER_ACQUIRE_CHILDREN, or stop claiming that you can.",
     "driver-behavior-during-multipage-transfers", "a folder with WIA_TRANSFER_CHILDREN_SINGLE_SCAN")
RULE(transfer_23, must, stated, any, "produces a header that matches the data, also after rotation or automatic sizing",
     "Viewers trust the header, so the image comes out skewed or cut off, or does not open.",
     "Write the header from the final width, height and depth, seeking back to correct it if need be.",
     "wia-ips-rotation")
RULE(transfer_24, must, stated, any, "starts RAW data with tag WRAW, version 0x00010000, and pads rows to 4 bytes",
     "Clients do not recognise the RAW data, or read each row from the wrong offset.",
     "Begin with a WIA_RAW_HEADER tagged WRAW, version 0x00010000, and pad each row to 4 bytes.",
     "wia-raw-data-header", "the RAW format")
RULE(transfer_25, must, stated, wia1, "leaves lActiveBuffer, lNumBuffers and lClientAddress alone",
     "The service tracks its buffers by these fields and can pass on the wrong memory if they change.",
     "Never write to lActiveBuffer, lNumBuffers or lClientAddress in MINIDRV_TRANSFER_CONTEXT.",
     "ns-wiamindr_lh-_minidrv_transfer_context")
RULE(transfer_26, must, derived, wia1, "reloads pTransferBuffer for each band",
     "With two buffers the pointer moves after each band, so the client gets stale data.",
     "Read pmdtc->pTransferBuffer afresh after every MiniDrvCallback instead of keeping a copy.",
     "ns-wiamindr_lh-_minidrv_transfer_context", "a memory transfer of several bands")
RULE(transfer_27, must, stated, wia1, "copes with a null callback in a file transfer",
     "An application that saves to a file without asking for progress can crash the service.",
     "Test pmdtc->pIWiaMiniDrvCallBack for null before each progress call in a file transfer.",
     "ns-wiamindr_lh-_minidrv_transfer_context")
RULE(transfer_28, should, derived, wia1, "sends bands that cover the image without gaps and total a non-zero ITEM_SIZE",
     "The client's copy of the image has holes, or does not fit the buffer sized for it.",
     "Start each band where the last one ended, and make the bands add up to WIA_IPA_ITEM_SIZE.",
     "allocating-memory-for-data", "a memory transfer of several bands")
RULE(transfer_29, should, stated, wia1, "sends neither IT_MSG_DATA_HEADER nor IT_MSG_TERMINATION, nor IT_MSG_DATA in a file transfer",
     "Clients get a second header or ending, or data they did not expect in a file transfer.",
     "Leave the header and termination messages to the service, and use IT_MSG_STATUS for file progress.",
     "mapping-for-a-vista-application-and-legacy-driver")
RULE(transfer_30, should, stated, any, "calls back about ten times per transfer and about once a second, or more",
     "The progress bar stalls, and the user gets few chances to cancel.",
     "Scan in small bands and report progress at least ten times a scan and once a second.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata", "a scan that takes a while")
RULE(transfer_31, should, stated, any, "reports progress that rises through a whole page",
     "The progress bar stands still, and the user takes the scan for hung.",
     "Report the bytes or rows so far as a percentage of the page.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata", "a flatbed or film item")
RULE(transfer_32, must, stated, wia2, "gives GetNextStream an item's name and full name, as true BSTRs",
     "The names cross to the application by their stored length, and tell it which file to write.",
     "Pass the BSTRs that wiasReadPropStr gives for ITEM_NAME and FULL_ITEM_NAME.",
     "nf-wiamindr_lh-iwiaminidrvtransfercallback-getnextstream")
RULE(transfer_33, must, stated, any, "keeps a non-zero ITEM_SIZE equal to the size of an uncompressed image",
     "Applications and the service allocate by it, and show progress against it.",
     "Recompute WIA_IPA_ITEM_SIZE after every write, or set it to 0.",
     "wia-ipa-item-size", "a non-zero WIA_IPA_ITEM_SIZE")
RULE(transfer_34, must, derived, any, "fills in a BMP header's file size, image size and planes",
     "Strict readers refuse the file, and others cannot find where it ends.",
     "Set bfSize to the whole size, biSizeImage to that of the rows, and biPlanes to 1.",
     "wia-ipa-format", "the BMP format")
RULE(transfer_35, must, stated, wia2, "delivers well-formed data from a barcode, patch code or MICR reader",
     "An application that asks for the codes on its pages cannot read the answer.",
     "Write XML, or the raw structure with its tag and size, as WIA_IPA_FORMAT says.",
     "wia-ipa-format", "a reader item")

RULE(feeder_01, must, stated, any, "delivers exactly N pages and returns S_OK",
     "The user gets more or fewer pages than asked for, or a good job looks as if it fell short.",
     "Stop feeding once the PAGES count is reached and return S_OK from drvAcquireItemData.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata")
RULE(feeder_02, must, stated, any, "with PAGES 0, empties the feeder and returns S_OK or END_OF_MEDIA",
     "A job for all pages leaves sheets unscanned, or ends in an error although every page came through.",
     "With PAGES 0, scan until the feeder is empty, then return S_OK or WIA_STATUS_END_OF_MEDIA.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata")
RULE(feeder_03, must, stated, any, "returns WIA_STATUS_END_OF_MEDIA when paper runs out early",
     "A short job looks either complete or failed, and on a failure good pages may be thrown away.",
     "Return WIA_STATUS_END_OF_MEDIA if paper runs out after the first page but before the count.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata")
RULE(feeder_04, must, stated, any, "returns WIA_ERROR_PAPER_EMPTY when no page could be scanned",
     "Applications cannot ask the user to load paper, and those that scan until empty may never stop.",
     "Check for paper before the first page and return WIA_ERROR_PAPER_EMPTY if there is none.",
     "adding-document-feeder-support-for-windows-me-and-windows-xp")
RULE(feeder_05, must, stated, any, "returns an error for a jam on the first page or one that loses data",
     "The user takes the document to be complete when a jam has cost some of it.",
     "Return WIA_ERROR_PAPER_JAM from drvAcquireItemData if the first page jams or data is lost.",
     "adding-document-feeder-support-for-windows-me-and-windows-xp")
RULE(feeder_06, must, stated, any, "counts sides in duplex, in the order selected",
     "A two-sided document comes out with the wrong number of pages or with its sides swapped.",
     "Count each side as one page, and follow FRONT_FIRST or BACK_FIRST when delivering them.",
     "wia-ips-pages", "duplex")
RULE(feeder_07, should, stated, any, "advertises a PAGES step of 2 if it cannot scan a single side in duplex",
     "Applications may ask for an odd number of sides, which this scanner cannot deliver.",
     "Set the step of the PAGES range to 2 with wiasSetValidRangeLong while DUPLEX is selected.",
     "wia-ips-pages", "duplex")
RULE(feeder_08, must, stated, any, "rejects DUPLEX together with FRONT_ONLY or ADVANCED_DUPLEX",
     "The flags contradict each other, so the application cannot know how the sides will be scanned.",
     "Return E_INVALIDARG from drvValidateItemProperties for DUPLEX with FRONT_ONLY or ADVANCED_DUPLEX.",
     "wia-ips-document-handling-select", "DUPLEX with FRONT_ONLY or ADVANCED_DUPLEX")
RULE(feeder_09, must, stated, wia1, "calls wiasSendEndOfPage between the pages of a memory transfer",
     "The client cannot tell where one page ends, so pages merge or overwrite each other.",
     "Call wiasSendEndOfPage after each page of a memory transfer that another page follows.",
     "adding-document-feeder-support-for-windows-me-and-windows-xp", "a memory transfer of several pages")
RULE(feeder_10, should, stated, any, "refreshes FEED_READY and PAPER_JAM when status is read",
     "Applications see paper that is not there, or miss a loaded or jammed feeder.",
     "Ask the device in drvReadItemProperties and write WIA_DPS_DOCUMENT_HANDLING_STATUS afresh.",
     "reading-wia-item-properties-by-an-application")
RULE(feeder_11, must, stated, any, "sets MULTIPLE_FEED and returns WIA_ERROR_MULTI_FEED when a double feed stops the job",
     "The user is not told that sheets went through together and that pages need scanning again.",
     "Set MULTIPLE_FEED in WIA_DPS_DOCUMENT_HANDLING_STATUS, then return WIA_ERROR_MULTI_FEED.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata", "a double feed that stops the job")
RULE(feeder_12, must, stated, any, "answers feeder motor commands with WIA_ERROR_INVALID_COMMAND unless control is manual",
     "A client believes that it controls the motor while the driver still starts and stops it.",
     "In drvDeviceCommand, return WIA_ERROR_INVALID_COMMAND unless WIA_IPS_FEEDER_CONTROL is manual.",
     "-wia-wia-device-commands", "a feeder motor command")
RULE(feeder_13, must, stated, any, "stops a manually started feeder in drvUnInitializeWia",
     "The feeder motor keeps running after the application that started it has gone.",
     "Remember WIA_CMD_START_FEEDER and stop the motor in drvUnInitializeWia if it still runs.",
     "wia-ips-feeder-control", "manual feeder control")
RULE(feeder_14, must, derived, any, "delivers every page of a job of a dozen sheets",
     "A stack of ordinary size loses pages, or ends in an error.",
     "Keep no fixed table of pages, and free each page before the next.",
     "wia-ips-pages")

RULE(picture_01, must, derived, any, "shows in a part of the page what the whole page has there",
     "Users select an area in the preview, and get another, or a scrambled one.",
     "Give the device all four of position and extent, and match the order of rows to the header.",
     "wia-ips-xpos", "a page with something on it")
RULE(picture_02, must, derived, any, "shows the same picture at every resolution, to the end of the page",
     "The final scan differs from the preview: cut, stretched or damaged.",
     "Give the device both resolutions, and check sizes for overflow at the highest.",
     "wia-ips-xres", "a page with something on it, and two resolutions")
RULE(picture_03, must, derived, any, "shows the same picture in colour, grey and black and white",
     "One mode gives a negative, wrong colours or noise.",
     "Check the palette, the order of channels and bits, and the padding of rows at each depth.",
     "wia-ipa-datatype", "a page with something on it, and two data types")
RULE(picture_04, must, derived, any, "shows the same picture in every format",
     "The picture is wrong in whichever applications prefer that format.",
     "Convert the order of rows and channels: BMP has blue first, and TIFF and PNG red.",
     "wia-ipa-format", "a page with something on it, and two formats")
RULE(picture_05, must, stated, any, "turns the picture counterclockwise as ROTATION says",
     "Pages come out sideways or upside down.",
     "Turn the rows after scanning, or offer PORTRAIT alone.",
     "wia-ips-rotation", "a page with something on it, and two rotations")
RULE(picture_06, must, derived, any, "changes the picture as brightness, contrast and threshold say",
     "The slider does nothing, or the opposite of what it says.",
     "Read the setting in drvAcquireItemData, and give it to the device or apply it to the rows.",
     "wia-ips-brightness", "a page with something on it, and one of those settings")
RULE(picture_07, must, derived, any, "gives the first picture again once a setting is back at its first value",
     "One scan changes all later ones, for every application.",
     "Send every setting to the device before each scan, also one that is neutral.",
     "about-item-properties", "a page with something on it, and one of those settings")
RULE(picture_08, must, derived, any, "shows what lies on the glass: upright, to scale, in its colours and to the far edges",
     "Every scan is wrong in the same way, which no comparison of scans can show.",
     "Compare the two pictures in the HTML report, and check the order of rows, columns and channels.",
     "wia-ips-xpos", "a scan source")

RULE(event_01, must, stated, any, "returns only commands, only events, or both, as asked",
     "Clients list events as commands or the reverse, or miss some of them.",
     "Choose what drvGetCapabilities returns by WIA_DEVICE_COMMANDS and WIA_DEVICE_EVENTS in its flags.",
     "nf-wiamindr_lh-iwiaminidrv-drvgetcapabilities")
RULE(event_02, should, derived, any, "fills in GUID, name and description, and flags each event as notification or action",
     "Users see blank entries, or cannot tie an event to the program that should handle it.",
     "Fill in each WIA_DEV_CAP_DRV, and give events WIA_NOTIFICATION_EVENT, WIA_ACTION_EVENT or both.",
     "ns-wiamindr_lh-_wia_dev_cap_drv")
RULE(event_03, must, stated, any, "raises only events it declared",
     "Applications cannot discover an undeclared event, so they do not listen for it.",
     "List in drvGetCapabilities every event that you queue or return from GetNotificationData.",
     "changing-the-wia-item-tree-structure", "a raised event")
RULE(event_04, must, stated, any, "passes its own device id to wiasQueueEvent",
     "The event is put down to another device or to none, so this device's listeners miss it.",
     "Keep a copy of bstrDeviceID from drvInitializeWia and pass that to wiasQueueEvent.",
     "nf-wiamdef-wiasqueueevent", "a call of wiasQueueEvent")
RULE(event_05, must, stated, any, "declares notification and polling support consistently with its INF",
     "Windows may wait for a signal that never comes, or not watch the device for events at all.",
     "Match STI_GENCAP_NOTIFICATIONS and POLLING_NEEDED in GetCapabilities to the INF's Capabilities.",
     "still-image-device-events", "an INF")
RULE(event_06, must, stated, any, "signals the handle, or sets the pending flag when polled, and then supplies the GUID",
     "The user presses a button on the device and nothing happens.",
     "Signal the handle or set STI_EVENTHANDLING_PENDING, then give the GUID in GetNotificationData.",
     "adding-interrupt-event-support", "hardware events")
RULE(event_07, should, stated, any, "clears the pending flag and returns STIERR_NOEVENTS when nothing happened",
     "One press of a button is reported again and again, or an event comes with no press.",
     "Clear the event once GetNotificationData has given it, and return STIERR_NOEVENTS after that.",
     "adding-polling-event-support", "hardware events")
RULE(event_08, should, stated, any, "stops signalling after a null handle, and never closes the handle",
     "The handle is the service's, so a late signal or a close can hit an unrelated object.",
     "Stop waiting and forget the handle when SetNotificationHandle gets null; never call CloseHandle on it.",
     "nf-stiusd-istiusd-setnotificationhandle", "events by interrupt")
RULE(event_09, must, stated, any, "resumes events unaided after sleep",
     "The device's buttons stop working once the computer has been asleep.",
     "Keep the notification handle and restart the wait on WIA_EVENT_POWER_RESUME in drvNotifyPnpEvent.",
     "adding-interrupt-event-support", "hardware events")
RULE(event_10, should, stated, any, "reports STI_ONLINESTATE_OPERATIONAL only when the device is usable",
     "Windows shows an absent device as ready, or a working one as offline.",
     "Ask the device in IStiUSD::GetStatus and set STI_ONLINESTATE_OPERATIONAL only if it is usable.",
     "reporting-device-online-status")
RULE(event_11, should, stated, any, "does no device I/O after a disconnect event",
     "Calls to hardware that has gone can stall the service until they time out.",
     "Note WIA_EVENT_DEVICE_DISCONNECTED in drvNotifyPnpEvent and fail later calls without any I/O.",
     "how-the-wia-minidriver-receives-a-disconnect-event-from-the-wia-servic", "a USB link")
RULE(event_12, must, stated, any, "updates DOCUMENT_HANDLING_STATUS before a status event, and raises no FEEDER_EMPTIED for a scan job",
     "Clients read an old status on the event, or take the end of a job for paper being pulled out.",
     "Update the status before wiasQueueEvent, and skip FEEDER_EMPTIED when a scan took the last sheet.",
     "-wia-wia-event-identifiers", "feeder events")

RULE(delete_01, must, derived, any, "deletes the data of an item it marks deletable",
     "A file that the user deleted stays on the device and comes back at the next refresh.",
     "Erase the data in drvDeleteItem, or leave WIA_ITEM_CAN_BE_DELETED out of the access rights.",
     "nf-wiamindr_lh-iwiaminidrv-drvdeleteitem", "a file that can be deleted")
RULE(delete_02, should, stated, any, "queues WIA_EVENT_ITEM_DELETED with the full name, only on success",
     "Other applications keep showing a deleted item, or drop one that is still there.",
     "Queue WIA_EVENT_ITEM_DELETED with WIA_IPA_FULL_ITEM_NAME only after the device has erased the data.",
     "deleting-an-item-from-the-driver-tree", "a file that can be deleted")
RULE(delete_03, should, stated, any, "leaves removal from the tree to the service",
     "The service unlinks the item after the call, so it ends up being removed twice.",
     "Do not call RemoveItemFromFolder in drvDeleteItem; erase the data and return.",
     "changing-the-wia-item-tree-structure", "a file that can be deleted")
RULE(delete_04, should, stated, any, "fails with a device error value when the hardware refuses",
     "The item seems deleted when it is not, or the user gets no reason for the failure.",
     "When the device refuses, return an error from drvDeleteItem and put your code in *plDevErrVal.",
     "nf-wiamindr_lh-iwiaminidrv-drvdeleteitem", "a file that can be deleted")
RULE(delete_05, must, derived, any, "survives calls from a client that still holds the deleted item",
     "Deleting a file in one application lets another that still holds it crash the service.",
     "Keep item state until drvFreeDrvItemContext, and return an error for calls on a deleted item.",
     "application-items-and-driver-items", "a file that can be deleted")

RULE(memory_01, must, stated, any, "frees what an item's context block points to, but not the block",
     "Memory leaks with each item, or the block is freed twice and the heap is damaged.",
     "In drvFreeDrvItemContext, free what the block points to and leave the block to the service.",
     "device-specific-contexts", "the Linux host, and an item with a context block")
RULE(memory_02, must, stated, any, "frees strings, variants and property contexts obtained from helpers, on error paths too",
     "The service runs for a long time, and each such call makes it use a little more memory.",
     "Call SysFreeString, PropVariantClear or wiasFreePropContext on every path after the helper.",
     "nf-wiamdef-wiasreadpropstr", "the Linux host, and a helper that allocates for the driver")
RULE(memory_03, must, derived, any, "has released all its driver items by unload, none twice",
     "An item never released leaks, and one released twice is freed while still in use.",
     "Release each reference from wiasCreateDrvItem or AddRef exactly once, after unlinking the tree.",
     "nf-wiamindr_lh-iwiadrvitem-unlinkitemtree")
RULE(memory_04, must, stated, any, "never releases IStiDeviceControl without a matching AddRef",
     "The service's control object can be destroyed while the service is still using it.",
     "Call AddRef on IStiDeviceControl in IStiUSD::Initialize if you keep it, and Release it once.",
     "loading-and-unloading-a-wia-minidriver")
RULE(memory_05, must, stated, any, "closes every registry key it opened by unload",
     "Key handles pile up in the service each time the driver is loaded.",
     "Call RegCloseKey for every key from RegOpenKeyEx or RegCreateKeyEx, on error paths too.",
     "registry-access-for-wia-drivers", "the Linux host, and for keys a driver that opens one")
RULE(memory_06, must, stated, any, "keeps capability and format arrays valid after returning them",
     "The service reads the arrays after the call, and finds junk or crashes if they have gone.",
     "Return static or member arrays from drvGetCapabilities and drvGetWiaFormatInfo, and keep them.",
     "adding-interrupt-event-support")
RULE(memory_07, must, stated, any, "allocates error strings with CoTaskMemAlloc",
     "The caller frees the string with CoTaskMemFree, which can damage the heap for any other memory.",
     "Return a fresh copy of the text, made with CoTaskMemAlloc, from drvGetDeviceErrorStr.",
     "nf-wiamindr_lh-iwiaminidrv-drvgetdeviceerrorstr", "the Linux host, and a failure that the driver has a text for")
RULE(memory_08, must, stated, wia1, "stays within lBufferSize, and frees a transfer buffer only if it allocated it",
     "Overrunning or freeing the service's buffer corrupts its memory and can bring it down.",
     "Write at most lBufferSize bytes, and free the buffer only when bClassDrvAllocBuf is FALSE.",
     "allocating-memory-for-data")
RULE(memory_09, must, derived, any, "releases the transfer's callback as often as it referenced it",
     "A leak keeps the application's objects alive, and one release too many frees them in use.",
     "Release what QueryInterface gave you once, on every way out of drvAcquireItemData.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata")
RULE(memory_10, should, stated, any, "passes a true BSTR where a helper takes one",
     "A helper may read the length that lies before a BSTR, which a plain string lacks.",
     "Make the string with SysAllocString, and free it after the call.",
     "nf-wiamdef-wiascreatedrvitem")
RULE(memory_11, must, derived, any, "stays within an item's context block",
     "It overwrites the service's heap, which crashes later and elsewhere.",
     "Give wiasCreateDrvItem the size of the structure, and not that of a pointer to it.",
     "device-specific-contexts", "an item with a context block")

RULE(robustness_01, must, stated, any, "ignores WIA_EVENT_CANCEL_IO when idle",
     "A cancel that comes when nothing is running spoils the next scan.",
     "Act on WIA_EVENT_CANCEL_IO only during a transfer, and clear the flag as each transfer starts.",
     "HLK")
RULE(robustness_02, should, stated, any, "ends a transfer promptly on WIA_EVENT_CANCEL_IO",
     "A stalled scan cannot be stopped, so the application hangs and the device stays busy.",
     "On WIA_EVENT_CANCEL_IO, abort pending I/O and set a flag that the transfer loop checks.",
     "nf-wiamindr_lh-iwiaminidrv-drvnotifypnpevent")
RULE(robustness_03, must, stated, any, "scans again after a cancelled or failed transfer",
     "After one cancel or fault, no scan works until the device or the service is restarted.",
     "Reset the device and your transfer state on every way out of drvAcquireItemData.",
     "canceling-a-data-transfer")
RULE(robustness_04, must, stated, wia2, "neither crashes nor hangs on an empty or malformed upload",
     "One bad file from any application can crash or stall the service for everyone.",
     "Check an upload's size and header, stop when Read gives no bytes, and return an error for bad data.",
     "HLK", "a folder that takes uploads")
RULE(robustness_05, must, stated, any, "serves two identical devices at once",
     "Two scanners of one model share a process, so shared state mixes up their settings and images.",
     "Keep each device's state in its driver object, not in global or static variables.",
     "HLK", "", "Windows loads both devices into one process, and wiad gives each a host of its own")
RULE(robustness_06, must, stated, any, "works after its host died mid-transfer",
     "After a service crash the scanner stays stuck in the old job, even once the service is back.",
     "In IStiUSD::Initialize, reset the device and clear any lock or job left by an earlier process.",
     "HLK")
RULE(robustness_07, should, stated, any, "fails an unknown command (E_INVALIDARG or E_NOTIMPL)",
     "The application believes that a command was carried out when nothing was done.",
     "Return E_NOTIMPL or E_INVALIDARG from drvDeviceCommand for any GUID that you do not handle.",
     "wia-driver-command-support")
RULE(robustness_08, should, stated, any, "gives E_INVALIDARG or E_NOTIMPL for an unknown device error value",
     "The user is shown a wrong message, or the caller uses a string that was never set.",
     "Return E_INVALIDARG from drvGetDeviceErrorStr for any value that is not one of your codes.",
     "nf-wiamindr_lh-iwiaminidrv-drvgetdeviceerrorstr")
RULE(robustness_09, should, stated, any, "checks the code, buffers and sizes given to Escape",
     "Applications choose these arguments, so a bad one can overrun memory inside the service.",
     "In IStiUSD::Escape, refuse unknown codes, null pointers and short buffers before using them.",
     "using-the-istiusd-escape-method")
RULE(robustness_10, must, derived, any, "unloads cleanly with no disconnect event first",
     "The service can stop with the device still plugged in, and then crashes or hangs on unload.",
     "Stop threads and close handles in the destructor too, not only on WIA_EVENT_DEVICE_DISCONNECTED.",
     "how-the-wia-minidriver-receives-a-disconnect-event-from-the-wia-servic")
RULE(robustness_11, must, derived, any, "scans again once the device is back online",
     "After one loose cable, the scanner is dead until the service restarts.",
     "Do not remember a failure: ask the device again at each call.",
     "reporting-device-online-status")
RULE(robustness_12, must, derived, any, "lets a client connect, list the items and read their properties at any time",
     "An application fails at its first step, for no reason that it can mend.",
     "Look at the last calls for the one that failed, and at what an earlier client left behind.",
     "how-the-application-creates-the-wia-device")

RULE(crash_01, must, derived, any, "neither crashes nor hangs in any call",
     "On Windows it takes the service, and so every scanner and camera, with it.",
     "Run the command under 'reproduce' with a sanitizer, or with --under gdb.",
     "wia-error-handling-architecture")

RULE(usb_01, must, derived, any, "neither crashes nor hangs when a USB transfer fails",
     "Cables are pulled and devices stall, and each time the service would go down with every scanner in it.",
     "Check the result of each transfer, also while loading, and give each a time limit.",
     "usb-driver", "a USB link")
RULE(usb_02, must, derived, any, "reports no success for a page that a failed or short USB transfer has damaged",
     "The user keeps a page with a piece missing, and may have thrown the paper away by the time it shows.",
     "Use the byte count of each read, and fail the scan with WIA_ERROR_DEVICE_COMMUNICATION if a transfer fails.",
     "usb-driver", "a USB link")
RULE(usb_03, must, derived, any, "scans again after a USB transfer has failed",
     "One hiccup puts the scanner out of use until it is unplugged or the service restarts.",
     "After a failure, or before each job, stop the device and reset its pipes with IOCTL_RESET_PIPE or WinUsb_ResetPipe.",
     "accessing-kernel-mode-drivers-for-still-image-devices", "a USB link")
RULE(usb_04, must, derived, any, "has closed its handles to the USB device by the time it is unloaded",
     "The service lives on with the device open, so Windows cannot remove it or the next load cannot open it.",
     "Call CloseHandle, after WinUsb_Free, on every way out, including a failed IStiUSD::Initialize.",
     "accessing-kernel-mode-drivers-for-still-image-devices", "a USB link")
RULE(usb_05, must, derived, any, "has no USB transfer pending when it is unloaded",
     "When the transfer ends, Windows writes to a buffer and an OVERLAPPED that are gone.",
     "Cancel the wait for device events with CancelIoEx, and wait for its end with GetOverlappedResult.",
     "adding-interrupt-event-support", "a USB link")

RULE(micro_01, must, stated, any, "exports MicroEntry, Scan and SetPixelWindow",
     "The flatbed driver cannot load the microdriver, so the scanner never reaches any application.",
     "Define all three with WIAMICRO_API, and list them in the .def file if there is one.",
     "microdriver-functions", "a microdriver")
RULE(micro_02, must, stated, any, "implements the required commands, and CMD_SETFORMAT if it lists formats",
     "The flatbed driver counts on these commands, so a setting is lost or the device does not start.",
     "Give each required command a case in MicroEntry, and return S_OK if it has nothing to do.",
     "required-commands", "a microdriver")
RULE(micro_03, should, stated, any, "returns E_NOTIMPL for a command that it does not know",
     "The flatbed driver takes an optional command for done, or for a fault of the device.",
     "Return E_NOTIMPL from the default case of MicroEntry.",
     "nf-wiamicro-microentry", "a microdriver")
RULE(micro_04, should, stated, any, "describes the scanner in SCANINFO during CMD_INITIALIZE",
     "The properties that applications see come from these members, and settings are validated against them.",
     "Set the data types, bed size, optical resolutions, both ranges and the raw layout in CMD_INITIALIZE.",
     "required-commands", "a microdriver")
RULE(micro_05, should, stated, any, "lists buttons and extra formats in arrays that last, and leaves the bitmaps out",
     "The flatbed driver reads the list after the call, and offers wrong buttons or formats, or crashes.",
     "Put the count in lVal and a static array in pGuid, without WiaImgFmt_BMP and WiaImgFmt_MEMORYBMP.",
     "optional-commands", "a microdriver")
RULE(micro_06, must, stated, any, "stores the data type, resolutions, contrast and intensity in SCANINFO",
     "SCANINFO alone holds a client's settings, so the scan is made with stale ones or another client's.",
     "In each CMD_SET command, copy lVal to its member of pScanInfo, and read it from there in Scan.",
     "required-commands", "a microdriver")
RULE(micro_07, should, stated, any, "sets SCANINFO.Window in SetPixelWindow",
     "SCANINFO alone holds a client's scan area, so the wrong part of the page is scanned.",
     "Copy x, y, xExtent and yExtent to pScanInfo->Window, adjusted if the hardware needs that.",
     "nf-wiamicro-setpixelwindow", "a microdriver")
RULE(micro_08, should, derived, any, "keeps WidthPixels, WidthBytes, Lines and PixelBits true of the image",
     "The flatbed driver may read them and never writes them, so stale values can shear or cut the image.",
     "Work all four out from the window and the data type in SetPixelWindow, or at the latest in SCAN_FIRST.",
     "ns-wiamicro-_scaninfo", "a microdriver")
RULE(micro_09, must, stated, any, "writes only within the buffer of Scan, and reports no more than lLength bytes",
     "It damages the memory of the service, which then crashes somewhere else or sends garbage.",
     "Copy at most lLength bytes, even in the middle of a row, and keep the rest for the next call.",
     "nf-wiamicro-scan", "a microdriver")
RULE(micro_10, must, stated, any, "returns data from SCAN_FIRST",
     "The flatbed driver is promised data from this call, and may take none for the end of the image.",
     "After starting the scan, wait for its first bytes as SCAN_NEXT does, and set *plReceived.",
     "nf-wiamicro-scan", "a microdriver")
RULE(micro_11, should, derived, any, "delivers the whole image or fails Scan, with no 10 seconds of empty answers",
     "The flatbed driver keeps asking for the rest, so the application waits and then loses the page.",
     "Deliver every row, set bNeedDataAlignment if rows are unpadded, and return an error if data stops.",
     "nf-wiamicro-scan", "a microdriver")
RULE(micro_12, must, stated, any, "puts a status in lVal when it answers for the device or the feeder",
     "A working scanner is taken for offline, or an empty or jammed feeder for ready.",
     "Set lVal to MCRO_STATUS_OK or an MCRO_ERROR value whenever a status command succeeds.",
     "automatic-document-feeder-commands", "a microdriver")

RULE(field_01, should, derived, any, "scans successfully with every value that it accepted",
     "The user's settings are taken without complaint, and then the scan fails with no hint of which is bad.",
     "Advertise and accept only values that drvAcquireItemData can really scan with.",
     "nf-wiamindr_lh-iwiaminidrv-drvvalidateitemproperties", "a setting that clients can change")
RULE(field_02, should, derived, any, "accepts PAGES 0, and DUPLEX whenever it advertises duplex",
     "Applications cannot ask for the whole stack, or for the two-sided scan that the device claims.",
     "Start the PAGES range at 0, and allow DUPLEX in DOCUMENT_HANDLING_SELECT whenever you report DUP.",
     "wia-ips-pages")
RULE(field_03, must, derived, any, "delivers an image whose width, height and depth are those of its properties",
     "Applications that lay out the image from the properties crop, stretch or garble it.",
     "Scan exactly XEXTENT by YEXTENT at DEPTH, or round those properties in drvValidateItemProperties.",
     "wia-ips-xextent")
RULE(field_04, should, derived, any, "stamps the scan's resolution into the image header",
     "The image prints, or goes into a PDF, at the wrong physical size.",
     "Put XRES and YRES in the image header; for BMP, convert them to pixels per metre.",
     "wia-raw-data-header", "a scan source with a resolution")
RULE(field_05, should, derived, any, "ends with the same area whichever order resolution, origin and extent were written in",
     "The same settings scan a different area depending on the order an application writes them in.",
     "Rescale and clamp the area from the current values after each write, as wiasUpdateScanRect does.",
     "nf-wiamdef-wiasupdatescanrect", "a scan area that clients can move")
RULE(field_06, must, derived, any, "asks for no stream, and writes no stub of a header, when it has no page",
     "The user is left with an empty or broken file from an empty feeder or after the last page.",
     "Make sure that a page is there before calling GetNextStream or sending any header.",
     "adding-document-feeder-support-for-windows-me-and-windows-xp")
RULE(field_07, must, derived, any, "brings a job of all pages to an end",
     "The scan never finishes, and the application keeps collecting blank or repeated pages.",
     "With PAGES 0, check for paper before every page and leave the loop when there is none.",
     "wia-ips-pages")
RULE(field_08, must, derived, any, "works normally after a refused write, and for a second scan on one connection",
     "One refused setting or one finished scan makes the next fail until the application reconnects.",
     "Change no state for a write that you refuse, and reset per-scan state in each drvAcquireItemData.",
     "writing-wia-item-properties-by-an-application", "a setting that clients can change")
RULE(field_09, should, derived, any, "has no range with step 0 or with no room in it on a setting that users adjust, and offers each X resolution for Y too",
     "Applications divide by a range's step or width, and write one resolution to both axes.",
     "Give ranges a step above 0 and Max above Min, use a list for one value, and match YRES to XRES.",
     "ns-wiamindr_lh-_wia_property_info", "a setting with a range or a resolution")
RULE(field_10, must, derived, any, "can read every property it lists, singly and in one batch",
     "An application that reads all properties on opening the device fails over a single bad one.",
     "Give each declared property a value, and return S_OK from drvReadItemProperties for ids you skip.",
     "reading-wia-item-properties-by-an-application")
RULE(field_11, should, derived, wia2, "still yields a readable image on a forward-only stream, or fails with an error",
     "A client whose stream cannot seek back is handed a broken image as if the scan had worked.",
     "Write a correct header first if you can, and fail the transfer if a Seek that you need fails.",
     "nf-wiamindr_lh-iwiaminidrv-drvacquireitemdata")
RULE(field_12, must, derived, any, "finishes whole pages at up to 600 dpi, and survives the start of its largest scan",
     "A full-size scan at the top resolution can overflow a size or use up memory and crash the service.",
     "Work out sizes in 64 bits and send the image in bands instead of holding all of it in memory.",
     "wia-ips-xres", "a scan source with a resolution")

RULE(inf_01, must, stated, any, "has an INF whose Signature is $Windows NT$ or $Chicago$",
     "Windows does not take a file without this signature for an INF, so nothing is installed.",
     "Put Signature=\"$Windows NT$\" in [Version], with both dollar signs.",
     "install/inf-version-section", "an INF")
RULE(inf_02, must, derived, any, "is installed in the Image class, or adds an interface of that class",
     "The service looks for devices in the Image class alone, so no application finds this one.",
     "Put Class=Image and ClassGuid={6BDD1FC6-810F-11D0-BEC7-08002BE2092F} in [Version].",
     "installing-scanning-functionality-in-an-mfp-with-a-single-pdo", "an INF")
RULE(inf_03, should, stated, any, "gives Class, ClassGuid, Provider, CatalogFile and a valid DriverVer in [Version]",
     "InfVerif rejects the package, it cannot be signed, or Windows ranks it below every dated driver.",
     "Give all five. Write DriverVer=mm/dd/yyyy,w.x.y.z, and CatalogFile=name.cat for Inf2Cat to make.",
     "install/inf-version-section", "an INF")
RULE(inf_04, must, stated, any, "lists its model in a section decorated with NTamd64",
     "64-bit Windows passes over models with no architecture, and says that the INF has no driver for it.",
     "Write %Maker%=Models,NTamd64 in [Manufacturer], and name the section [Models.NTamd64].",
     "install/inf-manufacturer-section", "an INF")
RULE(inf_05, must, stated, any, "gives its model a hardware or compatible id that a device can report",
     "Windows chooses drivers by these ids, so this one is never chosen for any device.",
     "Put the device's id after the install section's name, such as USB\\VID_04A9&PID_190D.",
     "install/inf-models-section", "an INF")
RULE(inf_06, should, derived, any, "spells every other device id and every GUID in its INF in the standard form",
     "A misspelt id matches no device, and Windows may not find the class or event of a misspelt GUID.",
     "Give VID_ and PID_ four hexadecimal digits each, and write GUIDs in full, with their braces.",
     "devtest/inf-validation-errors-and-warnings", "an INF")
RULE(inf_07, should, stated, any, "has every section that a directive of its INF names",
     "InfVerif rejects the package (error 1203), and what the section was to do is left undone.",
     "Add the section, mend its name, or take it out of the directive. Reach another INF's with Needs.",
     "devtest/inf-validation-errors-and-warnings", "an INF")
RULE(inf_08, should, stated, any, "defines every %string% that its INF uses",
     "InfVerif rejects the package (error 1235), and the token stands where its text was meant to.",
     "Define the token in [Strings], or write %% for a percent sign.",
     "install/inf-strings-section", "an INF")
RULE(inf_09, must, stated, any, "has its DLL copied by a CopyFiles directive",
     "Windows installs only the files that CopyFiles names, so the service finds no DLL to load.",
     "List the DLL in a section, and name that section with CopyFiles in the install section.",
     "install/inf-copyfiles-directive", "an INF")
RULE(inf_10, must, derived, any, "registers its DLL at a path where the INF puts it",
     "The installation succeeds, but the service looks for the DLL in a folder that does not have it.",
     "Use one directory id and subfolder in [DestinationDirs] and in InProcServer32 or MicroDriver.",
     "install/using-dirids", "an INF")
RULE(inf_11, should, stated, any, "gives each file that it copies a source disk and a valid destination",
     "InfVerif rejects the package, and the file is left out of the signature or lands in the wrong folder.",
     "List it in [SourceDisksFiles], its disk in [SourceDisksNames] and its section in [DestinationDirs].",
     "install/inf-copyfiles-directive", "an INF")
RULE(inf_12, should, stated, any, "includes and needs the sections of sti.inf for its bus, or installs a service of its own",
     "The device is left with no service, which InfVerif rejects (error 1296) and Windows may not start.",
     "Write Include=sti.inf and Needs=STI.USBSection, or your bus's, and the same with .Services.",
     "inf-files-for-wia-devices", "an INF")
RULE(inf_13, should, derived, any, "has a DeviceType from 1 to 3, and STI_GENCAP_WIA among any Capabilities in its INF",
     "Applications choose devices by these values, and can pass over one that claims no type or no WIA.",
     "Write DeviceType=1 for a scanner or 2 for a camera, and set the bit 0x10 in Capabilities.",
     "inf-files-for-wia-devices", "an INF")
RULE(inf_14, should, derived, any, "registers itself and its extensions with a ThreadingModel that suits them",
     "COM may create the object in another apartment, where it cannot be aggregated or called directly.",
     "Add HKCR,CLSID\\{class id}\\InProcServer32,ThreadingModel,,\"Both\" to the AddReg section.",
     "--hello-world---installation-file", "an INF")
RULE(inf_15, should, derived, any, "registers the DLLs of its filters and other extensions at paths where the INF puts them",
     "The driver loads, but its dialog, filter or error handler cannot be created when it is wanted.",
     "Name each extension's DLL in CopyFiles, and register it in the folder that it is copied to.",
     "installing-an-image-processing-filter", "an INF")
RULE(filter_01, must, stated, any, "has filters and an error handler that can be created, with their interfaces",
     "Applications go on without the extension, so what it was to do is silently left undone.",
     "Serve the INF's class from DllGetClassObject. An image filter also needs IWiaTransferCallback.",
     "-wia-iwiaimagefilter", "a filter or an error handler")
RULE(filter_02, must, stated, any, "has an image filter that passes on a whole page of the scanned size, in each of its formats",
     "Every download runs through the filter, so no application can scan in that format.",
     "Write the filtered image to the application's stream by END_OF_STREAM, and pass on what is not filtered.",
     "-wia-iwiaimagefilter", "an image filter")
RULE(filter_03, must, stated, any, "has an image filter whose result does not depend on the sizes of the writes",
     "A preview is written in other pieces than a scan, and comes out damaged.",
     "Keep what is left over of a header or a row until the next Write.",
     "-wia-iwiatransfercallback-getnextstream", "an image filter")
RULE(filter_04, must, stated, any, "has an image filter that passes on each message, and the application's answers",
     "The application sees no progress or end, or cannot cancel or skip a page.",
     "Forward TransferCallback and GetNextStream, leave lMessage alone, and return their results.",
     "-wia-iwiaimagefilter", "an image filter")
RULE(filter_05, must, stated, any, "has an image filter that holds its item and callback while it lives, and no longer",
     "Without references they can go while it uses them, and with too many the device is never closed.",
     "AddRef both in InitializeFilter, and release them in the destructor and in SetNewCallback.",
     "nf-wia_lh-iwiaimagefilter-initializefilter", "an image filter")
RULE(filter_06, must, stated, any, "has an image filter that gives the item's area out of a kept preview",
     "The live preview of a region shows nothing, or the wrong part of the bed.",
     "In FilterPreviewImage, cut the item's area from the input and write it to the latest callback's stream.",
     "nf-wia_lh-iwiaimagefilter-filterpreviewimage", "an image filter")
RULE(filter_07, must, stated, any, "has an image filter that applies brightness and contrast to a preview",
     "The sliders of the scan dialog do nothing until the next scan.",
     "Read WIA_IPS_BRIGHTNESS and WIA_IPS_CONTRAST in FilterPreviewImage, and apply both.",
     "-wia-iwiaimagefilter", "an image filter, and a range of brightness or contrast")
RULE(filter_08, must, stated, any, "has a segmentation filter whose regions lie in the scanned area, with their parent's resolution and format",
     "The application then scans other parts of the bed than the pictures that were found.",
     "Create regions with COPY_PARENT_PROPERTY_VALUES, and add the parent's position to what the image shows.",
     "implementation-notes-for-segmentation-filters", "a segmentation filter")
RULE(filter_09, should, stated, any, "has WIA_IPS_SEGMENTATION on its flatbed and film items if it has a segmentation filter",
     "Applications cannot tell whether to use the filter, and so most do not.",
     "Declare WIA_IPS_SEGMENTATION, read-only, as WIA_USE_SEGMENTATION_FILTER or WIA_DONT_USE_SEGMENTATION_FILTER.",
     "interfaces-for-segmentation-filters", "a segmentation filter")
RULE(filter_10, must, stated, any, "has an error handler that handles a status always or never, and claims to mend no unknown error",
     "A transfer goes on with a fault that nobody has mended, or the user is asked only now and then.",
     "Decide by the status alone, and return WIA_STATUS_NOT_HANDLED for all that you do not know.",
     "wia-error-handler-return-values", "an error handler")
RULE(filter_11, should, stated, any, "has an error handler that describes exactly the statuses that it handles",
     "An application that asks for the text of an error gets none, or the wrong one.",
     "Return S_OK and a BSTR for what ReportStatus handles, and WIA_STATUS_NOT_HANDLED otherwise.",
     "nf-wia_lh-iwiaerrorhandler-getstatusdescription", "an error handler")
RULE(filter_12, must, derived, any, "has no filter or error handler that crashes or hangs",
     "They run in the application's process, so the application dies with them.",
     "Run an application with `wia run` and WINEDEBUG=+seh to see where the named call fails.",
     "introduction-to-image-processing-filters", "a filter or an error handler")
