/* Flags and message codes that pass between the service, drivers and clients. */
#pragma once

/* Item types. */
#define WiaItemTypeFree 0x00000000
#define WiaItemTypeImage 0x00000001
#define WiaItemTypeFile 0x00000002
#define WiaItemTypeFolder 0x00000004
#define WiaItemTypeRoot 0x00000008
#define WiaItemTypeAnalyze 0x00000010
#define WiaItemTypeAudio 0x00000020
#define WiaItemTypeDevice 0x00000040
#define WiaItemTypeDeleted 0x00000080
#define WiaItemTypeDisconnected 0x00000100
#define WiaItemTypeHPanorama 0x00000200
#define WiaItemTypeVPanorama 0x00000400
#define WiaItemTypeBurst 0x00000800
#define WiaItemTypeStorage 0x00001000
#define WiaItemTypeTransfer 0x00002000
#define WiaItemTypeGenerated 0x00004000
#define WiaItemTypeHasAttachments 0x00008000
#define WiaItemTypeVideo 0x00010000
#define WiaItemTypeRemoved 0x80000000
#define WiaItemTypeDocument 0x00040000
#define WiaItemTypeProgrammableDataSource 0x00080000
#define WiaItemTypeMask 0x800FFFFF
#define WiaItemTypeTwainCapabilityPassThrough 0x00020000

/* Property attributes: access, and the kind of valid values. */
#define WIA_PROP_READ 0x00000001
#define WIA_PROP_WRITE 0x00000002
#define WIA_PROP_SYNC_REQUIRED 0x00000004
#define WIA_PROP_NONE 0x00000008
#define WIA_PROP_RANGE 0x00000010
#define WIA_PROP_LIST 0x00000020
#define WIA_PROP_FLAG 0x00000040
#define WIA_PROP_CACHEABLE 0x00010000
#define WIA_PROP_RW 0x00000003

/* Indices into a vector of valid values. */
#define WIA_RANGE_MIN 0
#define WIA_RANGE_NOM 1
#define WIA_RANGE_MAX 2
#define WIA_RANGE_STEP 3
#define WIA_RANGE_NUM_ELEMS 4
#define WIA_LIST_COUNT 0
#define WIA_LIST_NOM 1
#define WIA_LIST_VALUES 2
#define WIA_LIST_NUM_ELEMS 2
#define WIA_FLAG_NOM 0
#define WIA_FLAG_VALUES 1
#define WIA_FLAG_NUM_ELEMS 2

/* WIA_IPA_ACCESS_RIGHTS. */
#define WIA_ITEM_CAN_BE_DELETED 0x00000080
#define WIA_ITEM_READ 0x00000001
#define WIA_ITEM_WRITE 0x00000002
#define WIA_ITEM_RD 0x00000081
#define WIA_ITEM_RWD 0x00000083

/* Transfer media, beside TYMED_FILE. */
#define TYMED_CALLBACK 128
#define TYMED_MULTIPAGE_FILE 256
#define TYMED_MULTIPAGE_CALLBACK 512

/* WIA 1.0 transfer messages. */
#define IT_MSG_DATA_HEADER 1
#define IT_MSG_DATA 2
#define IT_MSG_STATUS 3
#define IT_MSG_TERMINATION 4
#define IT_MSG_NEW_PAGE 5
#define IT_MSG_FILE_PREVIEW_DATA 6
#define IT_MSG_FILE_PREVIEW_DATA_HEADER 7
#define IT_STATUS_TRANSFER_FROM_DEVICE 1
#define IT_STATUS_PROCESSING_DATA 2
#define IT_STATUS_TRANSFER_TO_CLIENT 4
#define IT_STATUS_MASK 7

/* WIA 2.0 transfer messages and flags. */
#define WIA_TRANSFER_CHILDREN_SINGLE_SCAN 1
#define WIA_TRANSFER_ACQUIRE_CHILDREN 1
#define WIA_TRANSFER_MSG_STATUS 1
#define WIA_TRANSFER_MSG_END_OF_STREAM 2
#define WIA_TRANSFER_MSG_END_OF_TRANSFER 3
#define WIA_TRANSFER_MSG_DEVICE_STATUS 5
#define WIA_TRANSFER_MSG_NEW_PAGE 6
#define WIA_MINIDRV_TRANSFER_ACQUIRE_CHILDREN 1
#define WIA_MINIDRV_TRANSFER_DOWNLOAD 2
#define WIA_MINIDRV_TRANSFER_UPLOAD 4

/* Capabilities and events. */
#define WIA_REGISTER_EVENT_CALLBACK 1
#define WIA_UNREGISTER_EVENT_CALLBACK 2
#define WIA_SET_DEFAULT_HANDLER 4
#define WIA_NOTIFICATION_EVENT 1
#define WIA_ACTION_EVENT 2
#define WIA_IS_DEFAULT_HANDLER 1
#define WIA_EVENT_DEVICE_DISCONNECTED_STR L"Device Disconnected"
#define WIA_EVENT_DEVICE_CONNECTED_STR L"Device Connected"
#define WIA_MAJOR_EVENT_DEVICE_CONNECT 1
#define WIA_MAJOR_EVENT_DEVICE_DISCONNECT 2
#define WIA_MAJOR_EVENT_PICTURE_TAKEN 3
#define WIA_MAJOR_EVENT_PICTURE_DELETED 4
#define WIA_DEVICE_COMMANDS 1
#define WIA_DEVICE_EVENTS 2

/* Items. */
#define WIA_MAX_CTX_SIZE 0x01000000
#define COPY_PARENT_PROPERTY_VALUES 0x40000000

/* Client dialogs, enumeration and filters. */
#define WIA_SELECT_DEVICE_NODEFAULT 1
#define WIA_DEVICE_DIALOG_SINGLE_IMAGE 2
#define WIA_DEVICE_DIALOG_USE_COMMON_UI 4
#define WIA_SEGMENTATION_FILTER_STR L"SegmentationFilter"
#define WIA_IMAGEPROC_FILTER_STR L"ImageProcessingFilter"
#define WIA_DEVINFO_ENUM_ALL 15
#define WIA_DEVINFO_ENUM_LOCAL 16
#define SHELLEX_WIAUIEXTENSION_NAME L"WiaDialogExtensionHandlers"
#define CFSTR_WIAITEMNAMES L"WIAItemNames"
#define CFSTR_WIAITEMPTR L"WIAItemPointer"
#define ESC_TWAIN_CAPABILITY 2001
#define ESC_TWAIN_PRIVATE_SUPPORTED_CAPS 2002
