//! Reading tables of numbers.

use super::{named, refusal_of};
use crate::Complex;
use crate::format::{Description, ReadOptions};

#[track_caller]
fn table(text: impl AsRef<[u8]>) -> (Description, Vec<f64>) {
    named("in.csv", text.as_ref(), &ReadOptions::new()).unwrap()
}

fn choosing(columns: &str) -> ReadOptions {
    ReadOptions::new().columns(columns.parse().unwrap())
}

/// Checks for two frames of two channels at `rate`, with no warning.
#[track_caller]
fn assert_stereo(text: impl AsRef<[u8]>, rate: Option<f64>) {
    let shown = text.as_ref().escape_ascii().to_string();
    let (file, values) = named::<f64>("in.csv", text.as_ref(), &ReadOptions::new()).expect(&shown);
    assert_eq!((file.shape, values), (vec![2, 2], vec![1.5, -2.0, 0.25, 1234.5]), "{shown}");
    assert_eq!((file.sample_rate, file.warnings), (rate, vec![]), "{shown}");
}

#[track_caller]
fn assert_warns(text: &str, shape: &[usize], warning: &str) -> Description {
    let (file, _) = table(text);
    assert_eq!((&file.shape[..], file.warnings.len()), (shape, 1), "{file:?}");
    assert!(file.warnings[0].contains(warning), "{file:?}");
    file
}

#[test]
fn every_dialect_gives_the_same_numbers() {
    for text in [
        "1.5,-2\n0.25,1234.5",
        "1.5, -2, \r\n0.25, 1234.5, \r\n,,\r\n\x1a",
        "1.5;-2\r.25;+1.2345E3\r",
        "1,5;-2\r\r\n\r\n0,25;1234,5\r\r\n",
        "1,5;\u{2212}2\n0,25;1.234,5\n",
        "1,5;-2\n0,25;1\u{a0}234,5\n",
        "1,5\t-2\n0,25\t1234,5\n",
        "1.5,\t-2\n0.25,\t1234.5\n",
        "  1,5   -2\n \t \n  0,25  1234,5\n",
        "1.5D+00 -2.\t\n2.5d-1\t1234.5 # last\n",
        "\"1,5\",\"-2\"\n\"0,25\",\"1234,5\"\n",
        "\"1.5\", \"-2\"\n0.25,\"1,234.5\"\n",
        "sep=|\n1.5|-2\n0.25|1234.5\n",
        "# a, b, c\n% 5 \"\n1.5,-2\n// 7,8\n0.25,1234.5\n# end\n",
        "Run 5, day 2\n\nLeft side (V)\tRight side (V)\n1.5\t-2\n0.25\t1234.5\n",
        "\"Left,\nfront\",Right,Remark\nV,V,\n1.5,-2,run 5\n0.25,1234.5,\n",
        "name,a,,b\nx,1.5,,-2\ny,0.25,,1234.5\n",
        ",0,1\n0,1.5,-2\n1,0.25,1234.5\n",
        "n,a,b\n0,1.5,-2\n1,0.25,1234.5\n",
        "date,a,b\n2024-05-01,1.5,-2\n2024-05-02,0.25,1234.5\n",
        "Gain,2,2\n2024-05-01,1.5,-2\n2024-05-02,0.25,1234.5\n",
        "# time series\n1.5 -2\n0.25 1234.5\n",
        "sample,Speed (m/s)\n1.5,-2\n0.25,1234.5\n",
        "%,h\n1.5,-2\n0.25,1234.5\n",
        "t,x\n1.5,-2\n0.25,1234.5\n",
    ] {
        assert_stereo(text, None);
    }
}

#[test]
fn every_encoding_gives_the_same_numbers() {
    let text = "Zeit (µs);Größe;B\r\n0;1,5;-2\r\n4;0,25;1234,5\r\n";
    let marked = format!("\u{feff}{text}");
    assert_stereo(&marked, Some(250e3));
    assert_stereo(text.chars().map(|c| c as u8).collect::<Vec<_>>(), Some(250e3));
    for text in [text, &marked] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_stereo(text.encode_utf16().flat_map(order).collect::<Vec<_>>(), Some(250e3));
        }
    }
    let wide: Vec<u8> = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    assert_stereo(wide, Some(250e3));
    // Shift JIS, whose second bytes may be ASCII.
    assert_stereo(b"\x8e\x9e\x8a\xd4 (s),\x95\x5c,\x83\x7c\n0,1.5,-2\n1,0.25,1234.5", Some(1.0));
}

#[test]
fn a_marked_column_gives_the_rate_and_is_not_data() {
    for text in [
        "time,a,b\n0,1.5,-2\n0.001,0.25,1234.5\n",
        "a,b,TIME [ms]\n1.5,-2,7\n0.25,1234.5,8\n",
        "index,elapsedUs,a,b\n1,0,1.5,-2\n2,1000,0.25,1234.5\n",
        "t_s,a,t_s,b\n0,1.5,0,-2\n1e-3,0.25,1e-3,1234.5\n",
        "Time (ms) Left (V) Right (V)\n0 1.5 -2\n1 0.25 1234.5\n",
        "Time,Channel A,Channel B\n(ms),(V),(V)\n\n0,1.5,-2\n1,0.25,1234.5\n",
        "x-axis,1,2\nsecond,Volt,Volt\n-1E-3,1.5,-2\n+0E+0,0.25,1234.5\n",
        ",CH2,CH4\nSecond,Volt,Volt\n0,1.5,-2, \n1e-3,0.25,1234.5, \n",
        "# t,a,b\n0,1.5,-2\n0.001,0.25,1234.5\n",
        "when,a,b\n2024-05-01T10:00:00.001Z,1.5,-2\n2024-05-01T10:00:00.002Z,0.25,1234.5\n",
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-3e-7,1e-3\n0,1.5,-2,\n1,0.25,1234.5,\n",
        "\"Sampling Frequency (Hz)=\",1000,\n\"Pos = \",0.2,-6\n\
         \"Time (s)\",A,B\n0,1.5,-2\n1E-3,0.25,1234.5",
        "; Sample Rate 1000\n; Channels 2\n0 1.5 -2\n0.001 0.25 1234.5\n",
        "Record Length,2,Points,0,1.5,,Record Length,2,Points,0,-2\n\
         Sample Interval,1.00000005E-3,s,1e-3,0.25,,Sample Interval,1E-3,s,1e-3,1234.5\n",
        "# fs = 1 kHz\n1.5,-2\n0.25,1234.5\n",
        "timestamp,a,b\n1700000000000,1.5,-2\n1700000000001,0.25,1234.5\n",
        "Horizontal Units,ms\nTIME,CH1,CH2\n0,1.5,-2\n1,0.25,1234.5\n",
        "# fs = 1e6 mHz\n1.5,-2\n0.25,1234.5\n",
        "* REW\n2 // Response length\n1.0E-3 // Sample interval (seconds)\n* Data start\n1.5 -2\n0.25 1234.5",
        "Sample Rate,1000\n1.5,-2\n0.25,1234.5\n",
        "Date;01.05.2024\nTime;10:30:00\nSampling interval;1,0;ms\n1,5;-2\n0,25;1234,5\n",
    ] {
        assert_stereo(text, Some(1000.0));
    }
    let (file, _) = table("Time (s),Left (V)\n0,1.5\n0.5,2\n");
    assert_eq!(file.channel_names, ["Left (V)"]);
    let notes = ["data: column 2, from line 2; time: column 1", "sample rate: 2 Hz, from column 1"];
    assert_eq!(file.notes, notes);
}

#[test]
fn rounded_times_give_the_rate_that_was_meant() {
    for (rate, start) in [(44_100.0, 0.0), (11_025.0, 0.0), (48e3, -0.002), (360.0, 1.7e9)] {
        let row = |n| format!("{:.6},0.5\n", start + f64::from(n) / rate);
        let (file, _) = table(format!("time,x\n{}", (0..200).map(row).collect::<String>()));
        assert_eq!((file.sample_rate, file.warnings), (Some(rate), vec![]));
    }
}

#[test]
fn what_is_doubtful_is_a_warning() {
    assert_warns("0.0,5.5\n0.1,2.5\n0.2,7.5\n", &[3, 2], "column 1: rises evenly");
    let gap = assert_warns("time,x\n0,5\n1,2\n3,7\n4,7\n", &[4], "line 4: column 1 does not rise");
    assert_eq!(gap.sample_rate, None);
    let thinned = assert_warns("Sample Rate,8\ntime,x\n0,5\n0.5,2\n", &[2], "but line 1 of 8 Hz");
    assert_eq!(thinned.sample_rate, Some(2.0));
    assert_warns("1.5\n2.5\nEND\n", &[2], "from line 3 on are not data");
    assert_warns("a,b\n1.5,2\n,\n0.5,3\n", &[2, 2], "line 3 has only empty cells");
    assert_warns("low\nlow\n1.5\n", &[1], "line 2, \"low\", is taken as a header");
    assert_warns("1.5x\n2.5\n", &[1], "line 1, \"1.5x\", is taken as a header");
    assert_warns("oops,1.5\n2.5,3.5\n4.5,1\n", &[2, 2], "line 1");
    assert_warns("a,b\n1.5,\n2.5,\n", &[2], "column 2: named in line 1, but empty");
    assert_warns("1.234;5\n987;6\n", &[2, 2], "may mark decimals or thousands");
    assert_warns(&format!("{}\n", "0.5 ".repeat(99)).repeat(2), &[2, 99], "transpose it");
}

#[test]
fn a_sole_column_or_row_is_one_channel() {
    for text in [
        "time\n0\n0.5\n1\n",
        "Voltage at pin (V)\n0\n0,5\n1\n",
        "0,00\n0,50\n1,00\n",
        "sep=;\n0,0\n0,5\n1,0\n",
        "\" 0\"\n\" 0.5\"\n\" 1\"\n",
        "0,0.5,1",
        "# low pass filter\n0 0.5 1\n",
        "taps;0;0,5;1\n",
        "h = [0, 0.5, 1];\n",
        "h = [0; 0.5; 1]",
    ] {
        let (file, values) = table(text);
        assert_eq!((file.shape, values), (vec![3], vec![0.0, 0.5, 1.0]), "{text}");
        assert_eq!((file.sample_rate, file.warnings), (None, vec![]), "{text}");
    }
    assert_eq!(format!("{:?}", table("-∞\n-nan(ind)\n1.5\n").1), "[-inf, NaN, 1.5]");
    assert_eq!(table("a,b,c\n0,0.5,1\n").0.shape, [1, 3]);
    assert_eq!(table("0.5,".repeat(100_000)).0.shape, [100_000]);
}

#[test]
fn integers_between_commas_need_evidence() {
    for text in ["a,b\n1,5\n2,7\n", "1, 5\n2, 7\n", "sep=,\n1,5\n2,7\n", "1.0,5\n2,7\n"] {
        assert_eq!(table(text).1, [1.0, 5.0, 2.0, 7.0], "{text}");
    }
    assert_eq!(table("1,5\n2,-7\n").0.shape, [2, 2]);
    assert_eq!(table("1,5,3\n2,7,3\n").0.shape, [2, 3]);
    assert_eq!(table("-0,5\n2,7\n").1, [-0.5, 2.7]);
    assert_eq!(named::<f64>("in.csv", b"1,5\n2,7\n", &choosing("2")).unwrap().1, [5.0, 7.0]);
}

#[test]
fn complex_numbers_are_read_as_numpy_and_matlab_write_them() {
    let expected =
        [(1.5, 0.0), (0.0, 2.0), (-1e-3, -4.0), (3.0, 1e2)].map(|(a, b)| Complex::new(a, b));
    for text in [
        " (1.5+0j)  (0+2j)\n (-1e-03+-4j)  (3+1e+02j)\n",
        "1.5,2i\n-1e-3-4i,3+100i\n",
        "   1.5 + 0.0i   0.0 + 2.0i\n  -0.001 - 4.0i   3 + 100i\n",
        "1.5 +0j 0 +2j\n-0.001 -4j 3 +100j\n",
        "1,5;2j\n-0,001 - 4j;3+1E2j\n",
    ] {
        let (file, values) =
            named::<Complex<f64>>("in", text.as_bytes(), &ReadOptions::new()).unwrap();
        assert_eq!((file.shape, values), (vec![2, 2], expected.into()), "{text}");
    }
    let late = format!("{}2j\n", "1\n".repeat(5000));
    let values = named::<Complex<f32>>("in", late.as_bytes(), &ReadOptions::new()).unwrap().1;
    assert_eq!(values[4999..], [Complex::new(1.0, 0.0), Complex::new(0.0, 2.0)]);
}

#[test]
fn options_overrule_the_file() {
    let text = b"Time (s),Left (V),Right (V),Broken\n0,1.5,-2,?\n0.5,2.5,-3,7\n";
    let (file, values) = named::<f64>("in.csv", text, &choosing("right,2")).unwrap();
    assert_eq!((values, file.sample_rate), (vec![-2.0, 1.5, -3.0, 2.5], Some(2.0)));
    let (file, values) = named::<f64>("in.csv", text, &choosing("1-2").rate(8.0)).unwrap();
    assert_eq!((values, file.sample_rate), (vec![0.0, 1.5, 0.5, 2.5], Some(8.0)));
    for (columns, cause) in
        [("5", "there are 4"), ("up", "\"Left (V)\""), ("4", "line 2, column 4")]
    {
        assert!(refusal_of("in.csv", text, &choosing(columns)).contains(cause), "{columns}");
    }
    let beside = choosing("2").for_input("taps.csv".as_ref(), &["scope.csv", "taps.csv"]);
    for taps in ["0.5\n0.25\n", "0.5,0.25\n"] {
        assert_eq!(named::<f64>("in.csv", taps.as_bytes(), &beside).unwrap().1, [0.5, 0.25]);
    }
}

#[test]
fn what_is_unclear_is_refused_with_its_line() {
    let late = format!("{}1.5,2.5\n", "1.5\n".repeat(5000));
    for (text, cause) in [
        ("1.5,2\n\n3.5,\n4.5,6\n", "line 3, column 2: the cell is empty"),
        ("a,b\n,2.5\n3.5,4\n", "line 2, column 1: the cell is empty"),
        ("1.5\t2\t3\r\n4.5\t\t6\r\n", "line 2, column 2: the cell is empty"),
        ("x\n1.5\n\"\"\n2.5\n", "line 3, column 1: the cell is empty"),
        ("1.5 2\n3.5\n4.5 6\n", "line 2, column 2"),
        ("time,x\n0,1.5\n,2.5\n2,3.5\n", "line 3, column 1: the cell is empty"),
        ("x\n-\n1.5\n", "line 2, column 1"),
        ("Spannung, V\n1,5\n4,2\n", "line 2: the commas"),
        ("N/A\n1.5\n", "line 1, column 1: \"N/A\" is not a number"),
        ("1.5\n#DIV/0!\n2.5\n", "line 2, column 1: \"#DIV/0!\""),
        ("0.5,oops\n1.5,2.5\n", "line 1, column 2: \"oops\""),
        ("1.5\noops\n2.5\n", "line 2, column 1: \"oops\""),
        ("1.5,2\n2.5,3\nTotal,5\n", "line 3, column 1: \"Total\""),
        ("2024-05-01,1.5\n2024-05-02,2.5\nTotal,4\n", "line 3, column 1: \"Total\" is not a date"),
        ("1.5 mV\n2.5 V\n", "line 1, column 2: \"mV\""),
        ("1.5,2 V\n2.5,3 V\n", "line 1, column 2: \"2 V\""),
        ("1.5\n(2.5)\n", "line 2, column 1"),
        ("1.5\n1e999\n", "line 2, column 1"),
        ("1,5\n2,7\n", "line 1: the commas in \"1,5\" may mark decimals or separate"),
        ("0,05,1,25\n0,15,2,50\n", "may mark decimals or separate"),
        ("1,234\t5\n2,345\t6\n", "line 1: the comma in \"1,234\" may mark decimals or thousands"),
        ("1,5;2,5\n1.234;2,5\n", "line 2, column 1: \"1.234\" is unclear"),
        ("\"a,b\n1.5,2\n", "line 1: a quotation mark is never closed"),
        ("time,index\n0,1\n1,2\n", "every column is marked"),
        ("a,b\n", "no numbers"),
        (&late, "line 5001"),
    ] {
        let message = refusal_of("in.csv", text.as_bytes(), &ReadOptions::new());
        assert!(message.contains(cause), "{text:.60}: {message}");
    }
}

#[test]
fn limits_are_quick_refusals() {
    for (text, cause) in [
        ("1".repeat(17 << 20), "line 1 is longer than the limit"),
        (format!("{}\n", "1 ".repeat(65_536)).repeat(2), "65536 columns, past the limit"),
        ("title\n".repeat(5000) + "1.5\n", "no numbers in lines 1 to 4096"),
    ] {
        assert!(
            refusal_of("in.csv", text.as_bytes(), &ReadOptions::new()).contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn names_are_plain_text() {
    let (file, _) = table("\x1b[2Ja\u{202e},b\n1.5,2\n");
    assert_eq!(file.channel_names, ["\u{fffd}[2Ja\u{fffd}", "b"]);
    let message = refusal_of("in.csv", b"1.5\n2\x1b[2J\n", &ReadOptions::new());
    assert!(message.contains(r"2\u{1b}[2J"), "{message}");
}
