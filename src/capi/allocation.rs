//! Memory for a WebAssembly host, which has no other way to put labels and buffers where the library can reach them.

use core::ffi::c_void;
use std::alloc::{Layout, alloc, dealloc};

/// Each block starts with its size, padded to the alignment that `malloc` would give.
const HEADER: usize = 16;

/// Allocates `size` bytes, aligned to 16. It gives null if memory is short.
#[unsafe(no_mangle)]
pub extern "C" fn intone_alloc(size: usize) -> *mut c_void {
    let Ok(layout) = Layout::from_size_align(size.saturating_add(HEADER), HEADER) else {
        return core::ptr::null_mut();
    };
    // SAFETY: the size is not 0, and a block that is not null has room for the header and is aligned for it.
    unsafe {
        let block = alloc(layout);
        if block.is_null() {
            return core::ptr::null_mut();
        }
        block.cast::<usize>().write(layout.size());
        block.add(HEADER).cast()
    }
}

/// Frees what `intone_alloc` gave. Null does nothing.
///
/// # Safety
/// The memory must not be used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn intone_free(memory: *mut c_void) {
    if memory.is_null() {
        return;
    }
    // SAFETY: `intone_alloc` put the size of the block's valid layout in the header, just before `memory`.
    unsafe {
        let block = memory.cast::<u8>().sub(HEADER);
        dealloc(block, Layout::from_size_align_unchecked(block.cast::<usize>().read(), HEADER));
    }
}
