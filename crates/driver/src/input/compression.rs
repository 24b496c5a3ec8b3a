//! Compressed input, known by its first bytes.

use std::io::{self, BufRead};

use super::Stream;

pub(super) const ENDINGS: [&str; 4] = ["gz", "bz2", "xz", "zst"];

#[derive(Clone, Copy, Debug)]
pub(super) enum Format {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Zip,
}

impl Format {
    pub(super) fn of(head: &[u8]) -> Option<Format> {
        Some(match head {
            [0x1F, 0x8B, ..] => Format::Gzip,
            [b'B', b'Z'] | [b'B', b'Z', b'h', ..] => Format::Bzip2,
            [0xFD, b'7', ..] => Format::Xz,
            // The second is a frame to skip, with which the parallel compressor starts.
            [0x28, 0xB5, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Format::Zstd,
            [b'P', b'K', 3, 4, ..] => Format::Zip,
            _ => return None,
        })
    }

    /// Compressed files that were joined give their texts joined.
    #[cfg_attr(not(feature = "compression"), expect(unused_variables))]
    pub(super) fn unpack(self, bytes: impl BufRead + 'static) -> io::Result<Stream> {
        match self {
            Format::Zip => Err(io::Error::other("it is a zip archive, so unpack it first")),
            #[cfg(feature = "compression")]
            Format::Gzip => Ok(Box::new(flate2::bufread::MultiGzDecoder::new(bytes))),
            #[cfg(feature = "compression")]
            Format::Bzip2 => Ok(Box::new(bzip2::bufread::MultiBzDecoder::new(bytes))),
            #[cfg(feature = "compression")]
            Format::Xz => Ok(Box::new(lzma_rust2::XzReader::new(bytes, true))),
            #[cfg(feature = "compression")]
            Format::Zstd => Ok(Box::new(zstd::Frames::new(bytes))),
            #[cfg(not(feature = "compression"))]
            _ => Err(io::Error::other("it is compressed, and this build lacks that feature")),
        }
    }
}

#[cfg(feature = "compression")]
mod zstd {
    use std::io::{self, BufRead, Read};

    use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
    use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

    /// The library's own reader stops after one frame, and does not compare its checksum.
    pub(super) struct Frames<R> {
        bytes: R,
        frame: FrameDecoder,
    }

    impl<R: BufRead> Frames<R> {
        pub(super) fn new(bytes: R) -> Frames<R> {
            Frames { bytes, frame: FrameDecoder::new() }
        }

        /// False at the end of the input.
        fn start_frame(&mut self) -> io::Result<bool> {
            let stored = self.frame.get_checksum_from_data();
            if stored.is_some() && stored != self.frame.get_calculated_checksum() {
                return Err(io::Error::other("the checksum of a zstd frame is wrong"));
            }
            while !self.bytes.fill_buf()?.is_empty() {
                match self.frame.reset(&mut self.bytes) {
                    Err(FrameDecoderError::ReadFrameHeaderError(
                        ReadFrameHeaderError::SkipFrame { length, .. },
                    )) => io::copy(&mut self.bytes.by_ref().take(length.into()), &mut io::sink())?,
                    result => return result.and(Ok(true)).map_err(io::Error::other),
                };
            }
            Ok(false)
        }
    }

    impl<R: BufRead> Read for Frames<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            while self.frame.can_collect() == 0 {
                if self.frame.is_finished() && !self.start_frame()? {
                    return Ok(0);
                }
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.bytes, one_block).map_err(io::Error::other)?;
            }
            self.frame.read(buffer)
        }
    }
}
