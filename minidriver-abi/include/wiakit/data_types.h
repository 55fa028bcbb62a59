/* Values of WIA_IPA_DATATYPE and WIA_IPA_PLANAR, which microdrivers use too. */
#pragma once

/* Data types. */
#define WIA_DATA_THRESHOLD 0
#define WIA_DATA_DITHER 1
#define WIA_DATA_GRAYSCALE 2
#define WIA_DATA_COLOR 3
#define WIA_DATA_COLOR_THRESHOLD 4
#define WIA_DATA_COLOR_DITHER 5
#define WIA_DATA_RAW_RGB 6
#define WIA_DATA_RAW_BGR 7
#define WIA_DATA_RAW_YUV 8
#define WIA_DATA_RAW_YUVK 9
#define WIA_DATA_RAW_CMY 10
#define WIA_DATA_RAW_CMYK 11
#define WIA_DATA_AUTO 100

/* Sample layout. */
#define WIA_PACKED_PIXEL 0
#define WIA_PLANAR 1
