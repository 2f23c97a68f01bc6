//! yyjson's document and its text, each freed when it is dropped.

use std::ptr;

pub struct Yyjson(*mut yyjson_sys::yyjson_doc);

unsafe extern "C" {
    fn free(pointer: *mut std::ffi::c_void);
}

impl Yyjson {
    pub fn read(bytes: &[u8]) -> Self {
        let text = bytes.as_ptr().cast_mut().cast();
        // SAFETY: without the in-situ flag, yyjson only reads the text.
        let document = unsafe {
            yyjson_sys::yyjson_read_opts(text, bytes.len(), 0, ptr::null(), ptr::null_mut())
        };
        assert!(!document.is_null());
        Self(document)
    }

    pub fn write(&self) -> Text {
        let mut len = 0;
        // SAFETY: the document is alive.
        let start = unsafe {
            yyjson_sys::yyjson_write_opts(self.0, 0, ptr::null(), &mut len, ptr::null_mut())
        };
        assert!(!start.is_null());
        Text { start: start.cast(), len }
    }
}

impl Drop for Yyjson {
    fn drop(&mut self) {
        // SAFETY: the document came from `yyjson_read_opts`, and is freed once.
        unsafe { yyjson_sys::yyjson_doc_free(self.0) }
    }
}

/// Text that yyjson has written.
pub struct Text {
    start: *mut u8,
    len: usize,
}

impl AsRef<[u8]> for Text {
    fn as_ref(&self) -> &[u8] {
        // SAFETY: yyjson wrote `len` bytes there, and they live until the drop.
        unsafe { std::slice::from_raw_parts(self.start, self.len) }
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        // SAFETY: the text comes from `malloc`, and is freed once.
        unsafe { free(self.start.cast()) }
    }
}
