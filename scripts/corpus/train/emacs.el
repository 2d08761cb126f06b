#!/usr/bin/emacs --script
;; SPDX-License-Identifier: GPL-2.0-only
;; An editor with its large packages loaded, and with highlighted source files in its buffers.
;; Packages: emacs-nox python3
;; Pages: 768

(dolist (feature '(calc cc-mode eww gnus org))
  (require feature))

(dolist (path (file-expand-wildcards "/usr/lib/python3.*/[a-f]*.py"))
  (with-current-buffer (find-file-noselect path)
    (font-lock-ensure)))

(call-process "hold")
