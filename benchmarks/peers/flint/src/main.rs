//! Products, series inverses and divisions in FLINT, built for this processor.

#[path = "../../protocol.rs"]
mod protocol;

use std::ffi::{CStr, CString};
use std::mem::zeroed;

use flint3_sys::*;
use protocol::{Job, Outcome, ELEMENT_BYTES};

type Poly = fmpz_mod_poly_struct;
type Context = fmpz_mod_ctx_struct;
const WORDS: usize = ELEMENT_BYTES / 8;

extern "C" {
    static flint_version: [c_char; 0];
    // Part of FLINT's vector FFT. Its configuration drops that without a word if the compiler does
    // not know the processor, and then this peer must not link.
    fn get_default_mpn_ctx() -> *mut c_void;
}

unsafe fn read_polynomial(bytes: &[u8], context: &Context) -> Poly {
    let (mut f, mut coefficient) = (zeroed(), 0);
    fmpz_mod_poly_init(&mut f, context);
    for (degree, element) in bytes.chunks(ELEMENT_BYTES).enumerate() {
        let words: [ulong; WORDS] = element.as_ptr().cast::<[ulong; WORDS]>().read_unaligned();
        fmpz_set_ui_array(&mut coefficient, words.as_ptr(), WORDS as slong);
        fmpz_mod_poly_set_coeff_fmpz(&mut f, degree as slong, &coefficient, context);
    }
    f
}

unsafe fn bytes_of(f: &Poly) -> Vec<u8> {
    let mut words = vec![0; WORDS * f.length as usize];
    for (degree, element) in words.chunks_mut(WORDS).enumerate() {
        fmpz_get_ui_array(element.as_mut_ptr(), WORDS as slong, f.coeffs.add(degree));
    }
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

unsafe fn serve(job: Job) -> Outcome {
    let (mut modulus, mut context) = (0, zeroed());
    fmpz_set_str(&mut modulus, CString::new(job.modulus)?.as_ptr(), 10);
    fmpz_mod_ctx_init(&mut context, &modulus);
    flint_set_num_threads(job.threads.try_into()?);
    get_default_mpn_ctx();
    let f = read_polynomial(&job.inputs[0], &context);
    let g = read_polynomial(job.inputs.get(1).map_or(&[], |bytes| bytes), &context);
    let call: &dyn Fn(&mut [Poly; 2]) = match job.call.as_str() {
        "product" => &|[h, _]| fmpz_mod_poly_mul(h, &f, &g, &context),
        "inverse" => &|[h, _]| fmpz_mod_poly_inv_series(h, &f, f.length, &context),
        "division" => &|[q, r]| fmpz_mod_poly_divrem(q, r, &f, &g, &context),
        unknown => return Err(format!("unknown call {unknown}").into()),
    };
    // Kept between calls, so that FLINT reuses their storage.
    let results = [(); 2].map(|_| read_polynomial(&[], &context));
    protocol::serve(results, |_| {}, call, |results| {
        results.iter().flat_map(|h| bytes_of(h)).collect()
    })
}

fn main() -> Outcome {
    match protocol::job()? {
        Some(job) => unsafe { serve(job) },
        None => {
            println!("{}", unsafe { CStr::from_ptr(flint_version.as_ptr()) }.to_str()?);
            Ok(())
        }
    }
}
