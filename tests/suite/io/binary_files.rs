//! `.npy` of every numeric type, WAV, and the files that get a message on how to export them.

use crate::common::seeded;
use allroots::io::{Layout, ListReader, read_npy};
use allroots::{Complex64, Error};
use rand::Rng;

pub fn npy(kind: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

/// A file of 16 bits whose samples are 1, −3, 2 and 4, spread over the channels.
#[cfg(feature = "wav")]
pub fn wav(channels: u8) -> Vec<u8> {
    let format = [1, 0, channels, 0, 1, 0, 0, 0, 2 * channels, 0, 0, 0, 2 * channels, 0, 16, 0];
    [b"RIFF\x2c\0\0\0WAVEfmt \x10\0\0\0", &format[..], b"data\x08\0\0\0\x01\0\xfd\xff\x02\0\x04\0"]
        .concat()
}

fn text(reader: &ListReader, bytes: &[u8]) -> String {
    reader.read(bytes).unwrap().descending().unwrap().to_string()
}

#[test]
fn npy_of_every_type_and_byte_order() {
    let (x87, quad) = (
        |top: u128, mantissa: u128| top << 64 | mantissa << 60 | 0x7f12 << 96,
        |top: u128| top << 108,
    );
    let mut kinds = vec![
        ("b1".into(), 1, vec![1, 1], "x + 1"),
        ("f2".into(), 2, vec![0x3c00, 0xc200], "x - 3"),
        ("f4".into(), 4, vec![1f32.to_bits().into(), (-3f32).to_bits().into()], "x - 3"),
        ("f8".into(), 8, vec![1f64.to_bits().into(), (-3f64).to_bits().into()], "x - 3"),
        ("f16".into(), 16, vec![x87(0x3fff, 8), x87(0xc000, 12)], "x - 3"),
        ("f16".into(), 16, vec![quad(0x3fff0), quad(0xc0008)], "x - 3"),
        (
            "c8".into(),
            4,
            [1f32, 0.0, 0.0, -3.0].map(|x| x.to_bits().into()).into(),
            "x + (0 - 3*i)",
        ),
        (
            "c16".into(),
            8,
            [1f64, 0.0, 0.0, -3.0].map(|x| x.to_bits().into()).into(),
            "x + (0 - 3*i)",
        ),
        ("c32".into(), 16, vec![x87(0x3fff, 8), 0, 0, x87(0xc000, 12)], "x + (0 - 3*i)"),
        ("u8".into(), 8, vec![1, u64::MAX.into()], "x + 18446744073709551615"),
    ];
    for size in [1, 2, 4, 8] {
        kinds.push((format!("i{size}"), size, vec![1, u128::MAX - 2], "x - 3"));
        kinds.push((format!("u{size}"), size, vec![1, 253], "x + 253"));
    }
    for (kind, size, words, expected) in kinds {
        let little: Vec<u8> =
            words.iter().flat_map(|word: &u128| word.to_le_bytes()[..size].to_vec()).collect();
        let big: Vec<u8> =
            words.iter().flat_map(|word| word.to_be_bytes()[16 - size..].to_vec()).collect();
        for (order, data, shape) in [('<', &little, "2,"), ('>', &big, "1, 2, 1")] {
            assert_eq!(
                text(&ListReader::new(), &npy(&format!("{order}{kind}"), shape, data)),
                expected,
                "{order}{kind}"
            );
        }
    }
    assert_eq!(read_npy(npy("<f2", "", &[0, 0x38])).unwrap(), [Complex64::from(0.5)]);
    for bytes in [
        npy("<u8", "1,", &[255; 8]),
        npy("|O", "1,", &[0; 8]),
        npy("<i2", "2,", &[0; 3]),
        npy("|i1", "2, 2", &[1; 4]),
    ] {
        assert!(matches!(read_npy(bytes), Err(Error::InvalidArray)));
    }
    assert!(matches!(
        read_npy(npy("<f2", "2,", &[0, 0, 0, 0x7c])),
        Err(Error::NotFinite { index: 1, .. })
    ));
}

/// A file of long doubles, and the polynomial that it is read as.
fn long_doubles(reader: &ListReader, words: &[u128]) -> Result<String, Error> {
    let data: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    Ok(reader.read(npy("<f16", &format!("{},", words.len()), &data))?.descending()?.to_string())
}

#[test]
fn the_padding_of_a_long_double_never_changes_its_value() {
    let x87 = |mantissa: u128, twos: i32| ((0x3fff + twos) as u128) << 64 | mantissa << 60;
    let minus = 1 << 79;
    let mut random = seeded(4);
    // Whether the numbers alone show their kind, and they.
    for (is_clear, words) in [
        (true, [x87(8, 0), 0, minus | x87(8, 1)]),
        (true, [x87(8, 0), 0, minus | x87(11, 6643)]),
        (true, [x87(13, -4), x87(9, 70), 0]),
        (false, [x87(13, 6000), 0, minus | x87(11, -9000)]),
    ] {
        let clean = long_doubles(&ListReader::new(), &words).unwrap();
        for _ in 0..100 {
            // Stale padding is often the top of an `f64`, which looks like that of a quadruple.
            let stale = words.map(|word| {
                let double = u128::from(random.random_range(-9.0..9f64).to_bits() >> 16);
                word | [double, random.random::<u128>() >> 80][random.random_range(0..4) / 3] << 80
            });
            match long_doubles(&ListReader::new(), &stale) {
                Ok(read) => assert_eq!(read, clean),
                Err(error) => assert!(!is_clear && error.to_string().contains("80"), "{error}"),
            }
            assert_eq!(long_doubles(&ListReader::new().bits(80), &stale).unwrap(), clean);
        }
    }
    assert_eq!(
        long_doubles(&ListReader::new(), &[x87(8, 0), 0, minus | x87(8, 1)]).unwrap(),
        "x^2 - 2"
    );
}

#[test]
fn other_long_doubles_are_not_taken_for_those_of_x86() {
    let (one, three) = (0x3fff << 112, 0x4000_8000 << 96);
    let tenth = 0x3ffb_9999_9999_9999_9999_9999_9999_999a;
    let huge = 0x59f2_0000_0000_4567_8000_0000_0000_0001;
    let (new, quad) = (ListReader::new(), ListReader::new().bits(128));
    for words in [[one, 0, tenth], [one, 0, huge]] {
        assert_eq!(long_doubles(&new, &words).unwrap(), long_doubles(&quad, &words).unwrap());
    }
    assert_eq!(long_doubles(&quad, &[three, one]).unwrap(), "3*x + 1");
    let pair = |high: f64, low: f64| u128::from(low.to_bits()) << 64 | u128::from(high.to_bits());
    for words in [
        [three, tenth],
        [pair(1.0, 0.0), pair(2.0, 0.0)],
        [pair(0.1, -5.5e-18), pair(0.3, 1.1e-17)],
    ] {
        assert!(matches!(long_doubles(&new, &words), Err(Error::InvalidFile(_))), "{words:x?}");
    }
}

#[test]
fn a_matrix_needs_a_layout() {
    let (matrix, with) =
        (npy("|i1", "3, 2", &[1, 2, 3, 4, 5, 6]), |layout| ListReader::new().layout(layout));
    assert!(ListReader::new().read(&matrix).unwrap_err().to_string().contains("Layout::Column"));
    assert_eq!(text(&with(Layout::Column(2)), &matrix), "2*x^2 + 4*x + 6");
    assert_eq!(text(&with(Layout::Pairs), &matrix), "(1 + 2*i)*x^2 + (3 + 4*i)*x + (5 + 6*i)");
    let mut by_column = matrix.clone();
    let place = matrix.windows(5).position(|word| word == b"False").unwrap();
    by_column[place..place + 5].copy_from_slice(b"True ");
    assert_eq!(text(&with(Layout::Column(2)), &by_column), "4*x^2 + 5*x + 6");
}

#[cfg(feature = "wav")]
#[test]
fn wav_files() {
    assert_eq!(text(&ListReader::new(), &wav(1)), "x^3 - 3*x^2 + 2*x + 4");
    assert!(
        ListReader::new().read(wav(2)).unwrap_err().to_string().contains("2 columns or channels")
    );
    assert_eq!(text(&ListReader::new().layout(Layout::Column(2)), &wav(2)), "-3*x + 4");
    assert!(matches!(ListReader::new().read(&wav(1)[..49]), Err(Error::InvalidFile(_))));
}

#[test]
fn other_files_get_the_way_to_export_them() {
    for (start, words) in [
        (&b"MATLAB 5.0 MAT-file, Platform"[..], "writematrix"),
        (b"\0\0\0\0\x01\0\0\0", "writematrix"),
        (b"PK\x03\x04\x14\0", "Save As"),
        (b"\xd0\xcf\x11\xe0", "Save As"),
    ] {
        assert!(ListReader::new().read(start).unwrap_err().to_string().contains(words), "{words}");
    }
}

#[cfg(feature = "wav")]
#[test]
fn wav_files_with_24_bits_at_either_end_of_32() {
    let file = |samples: [i32; 2]| {
        let format = b"\xfe\xff\x01\0\x01\0\0\0\x04\0\0\0\x04\0\x20\0\x16\0\x18\0\0\0\0\0";
        let pcm = b"\x01\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
        let data = samples.map(i32::to_le_bytes).concat();
        [&b"RIFF\x44\0\0\0WAVEfmt \x28\0\0\0"[..], format, pcm, b"data\x08\0\0\0", &data].concat()
    };
    for samples in [[70_001 << 8, -20_000 << 8], [70_001, -20_000], [70_001, -20_000 & 0xff_ffff]] {
        assert_eq!(text(&ListReader::new(), &file(samples)), "70001*x - 20000");
    }
    // The first is −256 at the bottom or 65,535 at the top. The second has bits at both ends.
    for samples in [[256, -256 & 0xff_ffff], [70_001 << 8, (-20_000 << 8) + 1]] {
        let error = ListReader::new().read(file(samples)).unwrap_err();
        assert!(error.to_string().contains("at which end"), "{error}");
    }
}

#[cfg(feature = "wav")]
#[test]
fn wav_files_with_a_chunk_of_odd_length() {
    let plain = wav(1);
    for (place, chunk) in
        [(12, &b"iXML\x03\0\0\0<a>\0"[..]), (36, b"LIST\x01\0\0\0a\0"), (36, b"LIST\x01\0\0\0a")]
    {
        let file = [&plain[..place], chunk, &plain[place..]].concat();
        assert_eq!(text(&ListReader::new(), &file), "x^3 - 3*x^2 + 2*x + 4");
    }
}

#[test]
fn npy_headers_that_numpy_reads() {
    let file = |header: &str, data: &[u8]| {
        [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), data].concat()
    };
    let doubles = [1.0f64, -2.0].map(f64::to_ne_bytes).concat();
    let long = b"\0\0\0\0\0\0\0\x80\xff\x3f??\0\0\0\0\0\0\0\x80\0\xc0??";
    for (header, data) in [
        (r#"{"descr": "=f8", "fortran_order": False, "shape": (2,)}"#, &doubles[..]),
        ("{ 'shape' : ( 2 , ) ,'fortran_order':False,'descr' :'f8'}", &doubles),
        ("{'descr': '<f12', 'fortran_order': False, 'shape': (2,)}", long),
    ] {
        assert_eq!(text(&ListReader::new(), &file(header, data)), "x - 2", "{header}");
    }
}

#[cfg(feature = "wav")]
#[test]
fn wav_files_with_a_longer_format_odd_bits_or_no_length() {
    let file = |width: u8, bits: u8, length: u32, data: &[u8]| {
        let format = [1, 0, 1, 0, 1, 0, 0, 0, width, 0, 0, 0, width, 0, bits, 0, 0, 0];
        [
            &b"RIFF\xff\xff\xff\xffWAVEfmt \x12\0\0\0"[..],
            &format,
            b"data",
            &length.to_le_bytes(),
            data,
        ]
        .concat()
    };
    for file in [
        file(2, 12, 4, b"\x10\0\xe0\xff"),
        file(3, 20, 6, b"\x10\0\0\xe0\xff\xff"),
        file(4, 32, u32::MAX, b"\x01\0\0\0\xfe\xff\xff\xff"),
        file(1, 8, 0, &[129, 126]),
    ] {
        assert_eq!(text(&ListReader::new(), &file), "x - 2");
    }
}
