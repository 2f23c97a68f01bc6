use std::fs;

use crate::harness::Folder;

#[test]
fn replaces_the_good_files_and_leaves_the_bad() {
    let bad = format!("[{}", "1, ".repeat(50_000));
    let folder = Folder::new().with("a", "[ 1 ]").with("b", &bad).with("c", "[ 2, ]");
    assert_eq!(folder.run("fmt --compact --jsonc --in-place a b c").fails(1, "b:1:").out, "");
    assert_eq!(["a", "b", "c"].map(|name| folder.read(name)), ["[1]\n", &bad, "[2]\n"]);
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn keeps_bad_lines_even_when_it_keeps_going() {
    let folder = Folder::new().with("a", "[ 1 ]\n?\n[ 2 ]\n!\n").with("b", "[ 1 ]\n[ 2 ]");
    folder.run("fmt --lines --keep-going --in-place a b").fails(1, "a:2:1").fails(1, "a:4:1");
    assert_eq!([folder.read("a"), folder.read("b")], ["[ 1 ]\n?\n[ 2 ]\n!\n", "[1]\n[2]\n"]);
}

#[test]
fn refuses_to_drop_a_comment() {
    for text in ["/* c */ 1", "[1, /* c */ 2]", "1 // c", "1\n// c\n"] {
        for flags in ["--jsonc", "--allow-comments --lines --keep-going"] {
            let folder = Folder::new().with("a", text);
            folder.run(&format!("fmt --in-place {flags} a")).fails(2, "would drop this comment");
            assert_eq!((&*folder.read("a"), folder.file_count()), (text, 1));
        }
    }
    let folder = Folder::new().with("a", r#" "http://a/*b*/" "#);
    folder.run("fmt --in-place --jsonc a").prints("");
}

#[test]
fn does_not_write_a_formatted_file() {
    let folder = Folder::new().with("a", "1\n");
    let past = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000_000);
    fs::File::options().write(true).open(folder.path("a")).unwrap().set_modified(past).unwrap();
    folder.run("fmt --in-place a").prints("");
    assert_eq!(fs::metadata(folder.path("a")).unwrap().modified().unwrap(), past);
}

#[test]
fn refuses_a_read_only_file() {
    let folder = Folder::new().with("a", " 1");
    let mut permissions = fs::metadata(folder.path("a")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a"), permissions).unwrap();
    folder.run("fmt --in-place a").fails(2, "read-only");
    assert_eq!(folder.read("a"), " 1");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use crate::harness::{BINARY, Folder};

    #[test]
    fn follows_a_link_and_keeps_permissions() {
        let folder = Folder::new().with("a", " 1");
        fs::set_permissions(folder.path("a"), Permissions::from_mode(0o751)).unwrap();
        symlink("a", folder.path("link")).unwrap();
        folder.run("fmt --in-place link").prints("");
        assert!(folder.path("link").is_symlink());
        let mode = fs::metadata(folder.path("a")).unwrap().permissions().mode();
        assert_eq!((&*folder.read("a"), mode & 0o7777), ("1\n", 0o751));
    }

    #[test]
    fn refuses_to_break_a_hard_link() {
        let folder = Folder::new().with("a", " 1");
        fs::hard_link(folder.path("a"), folder.path("b")).unwrap();
        folder.run("fmt --in-place a").fails(2, "hard links");
        assert_eq!(folder.read("a"), " 1");
    }

    /// A limit on the size of files makes writes fail as a full disk does.
    #[test]
    fn a_failed_write_leaves_the_file_alone() {
        let text = format!("[{}1]", "1,".repeat(50_000));
        let folder = Folder::new().with("a", &text);
        let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" fmt --in-place a";
        let mut shell = Command::new("sh");
        let output = shell.args(["-c", script, BINARY]).current_dir(folder.path("")).output();
        assert_eq!(output.unwrap().status.code(), Some(2));
        assert_eq!((folder.read("a"), folder.file_count()), (text, 1));
    }
}
