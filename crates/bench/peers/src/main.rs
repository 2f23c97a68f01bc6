//! The other parsers. The benchmark builds this for the native CPU, with fat LTO, and drives it.

use std::io::BufReader;
use std::ptr;

use jobs::models::{self, Typed};
use jobs::tree::Tree;
use jobs::worker::{Input, Job, job};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use simdjson_sys::{SIMDJSON_MAXSIZE_BYTES, dom_ffi};

#[global_allocator]
static HEAP: jobs::heap::Counting = jobs::heap::Counting;

fn main() {
    jobs::worker::serve(prepare);
}

fn prepare(contender: &str, input: Input) -> Job {
    let bytes = input.bytes;
    let serde_value = move || serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    match contender {
        "simdjson reused" => {
            let mut parser = dom_ffi::parser_new(SIMDJSON_MAXSIZE_BYTES);
            job(move || simdjson(parser.pin_mut(), input))
        }
        "simdjson" => {
            job(move || simdjson(dom_ffi::parser_new(SIMDJSON_MAXSIZE_BYTES).pin_mut(), input))
        }
        "yyjson" => job(move || Yyjson::read(bytes)),
        "sonic-rs" => job(move || sonic_rs::from_slice::<sonic_rs::Value>(bytes).unwrap()),
        "serde_json validate" => job(move || serde_json::from_slice::<IgnoredAny>(bytes).unwrap()),
        "sonic-rs validate" => job(move || sonic_rs::from_slice::<IgnoredAny>(bytes).unwrap()),
        "jiter validate" => job(move || {
            let mut jiter = jiter::Jiter::new(bytes);
            jiter.next_skip().and_then(|()| jiter.finish()).unwrap();
        }),
        "serde_json Value" => job(serde_value),
        "simd-json owned" => {
            // It parses in place, so each run needs the text again.
            let mut copy = bytes.to_vec();
            job(move || {
                copy.copy_from_slice(bytes);
                simd_json::to_owned_value(&mut copy).unwrap()
            })
        }
        "serde_json visitor" => job(move || serde_json::from_slice::<Tree<'_>>(bytes).unwrap()),
        "serde_json from_reader" => job(move || {
            serde_json::from_reader::<_, IgnoredAny>(BufReader::with_capacity(1 << 16, bytes))
                .unwrap()
        }),
        "yyjson write" => {
            let document = Yyjson::read(bytes);
            job(move || document.write())
        }
        "serde_json write Value" => {
            let value = serde_value();
            job(move || serde_json::to_vec(&value).unwrap())
        }
        _ => models::prepare::<Peers>(contender, input),
    }
}

struct Peers;

impl Typed for Peers {
    fn prepare<T: Serialize + DeserializeOwned + 'static>(contender: &str, input: Input) -> Job {
        let decode = move || serde_json::from_slice::<T>(input.bytes).unwrap();
        let model = decode();
        match contender {
            "serde_json decode" => job(decode),
            "sonic-rs decode" => job(move || sonic_rs::from_slice::<T>(input.bytes).unwrap()),
            "serde_json encode" => job(move || serde_json::to_vec(&model).unwrap()),
            "sonic-rs encode" => job(move || sonic_rs::to_vec(&model).unwrap()),
            _ => panic!("unknown contender: {contender}"),
        }
    }
}

fn simdjson(parser: std::pin::Pin<&mut dom_ffi::parser>, input: Input) {
    // SAFETY: an `Input` is followed by simdjson's padding, so it need not be copied.
    assert_eq!(unsafe { dom_ffi::parser_parse(parser, input.bytes, false) }, 0);
}

struct Yyjson(*mut yyjson_sys::yyjson_doc);

unsafe extern "C" {
    fn free(pointer: *mut std::ffi::c_void);
}

impl Yyjson {
    fn read(bytes: &[u8]) -> Self {
        let text = bytes.as_ptr().cast_mut().cast();
        // SAFETY: without the in-situ flag, yyjson only reads the text.
        let document = unsafe {
            yyjson_sys::yyjson_read_opts(text, bytes.len(), 0, ptr::null(), ptr::null_mut())
        };
        assert!(!document.is_null());
        Self(document)
    }

    fn write(&self) -> usize {
        let mut len = 0;
        // SAFETY: the document is alive, and the text comes from `malloc`.
        unsafe {
            let text =
                yyjson_sys::yyjson_write_opts(self.0, 0, ptr::null(), &mut len, ptr::null_mut());
            assert!(!text.is_null());
            free(text.cast());
        }
        len
    }
}

impl Drop for Yyjson {
    fn drop(&mut self) {
        // SAFETY: the document came from `yyjson_read_opts`, and is freed once.
        unsafe { yyjson_sys::yyjson_doc_free(self.0) }
    }
}
