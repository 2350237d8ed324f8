;;; The punctuation and tones in the adapter's labels. festival.sh runs it with the preload.

(define (is_key field) (string-matches field "\\(end_tone\\|guessed\\|punctuation\\)=.*"))

;; The fields of a label that have one of those keys, each after a space.
(define (fields_of line)
  (let ((field (string-before line " ")))
    (if (string-equal line "")
        ""
        (string-append (if (is_key field) (string-append " " field) "") (fields_of (string-after line " "))))))

(define (expect utt expected)
  (let ((found (apply string-append (mapcar (lambda (line) (fields_of (string-append line " "))) (intone_labels utt)))))
    (if (not (string-equal found (string-append " " expected)))
        (begin (format stderr "expected %s\n   found%s\n" expected found) (exit 1)))))

(voice_kal_diphone)
(expect (SynthText "Is it open?") "end_tone=H-H% guessed=1 punctuation=?")
(expect (SynthText "Is the door open ?") "end_tone=L-L% guessed=1 punctuation=?")
(expect (SynthText "Is it John's ?") "end_tone=NONE guessed=1 punctuation=?")
(expect (SynthText "Is it (open)?") "end_tone=H-H% guessed=1 punctuation=)?")
(expect (SynthText "Is it \"open\" ?!") "end_tone=L-L% guessed=1 punctuation=\"?!")
(expect (SynthText "Is it open”?") "end_tone=NONE guessed=1 punctuation=”?")
(expect (SynthText "Is it open?”") "end_tone=NONE guessed=1 punctuation=?”")

(define (last_in utt relation) (utt.relation.last utt relation))
(define (tokens_of text) (Text (Initialize (eval (list 'Utterance 'Text text)))))
(define (words_of utt) (Token_POS utt) (Token utt) (POS utt) (Phrasify utt) (Word utt) (Pauses utt) utt)
(define (timed utt) (Intonation utt) (PostLex utt) (Duration utt) utt)

;; "It is on.", with a feature on its last token or word.
(define (marked relation feature value)
  (let ((utt (words_of (tokens_of "It is on."))))
    (item.set_feat (last_in utt relation) feature value)
    (timed utt)))

;; A tone that the user marks is no guess, even where Festival would have chosen it. An accent leaves the tone a guess.
(expect (marked 'Token 'tone "H-H%") "end_tone=H-H% punctuation=.")
(expect (marked 'Token 'tone "L-L%") "end_tone=L-L% punctuation=.")
(expect (marked 'Word 'tone "L-L%") "end_tone=L-L% punctuation=.")
(expect (marked 'Word 'accent "L+H*L-H%") "end_tone=L+H*L-H% punctuation=.")
(expect (marked 'Word 'accent "L*") "end_tone=NONE guessed=1 punctuation=.")

;; An event that was edited, and one that was added.
(set! utt (SynthText "Is it open?"))
(item.set_name (item.relation.daughtern (last_in utt 'Syllable) 'Intonation) "L-H%")
(expect utt "end_tone=L-H% punctuation=?")
(set! utt (words_of (tokens_of "Is it open?")))
(utt.relation.create utt 'Intonation)
(item.append_daughter (utt.relation.append utt 'Intonation (last_in utt 'Syllable)) '("H-H%"))
(Duration utt)
(expect utt "end_tone=H-H% punctuation=?")

(voice_msu_ru_nsh_clunits)
(set! intone_voice nil)
(define (Wave_Synth utt) utt)
(expect (SynthText "Ты придёшь завтра?") "end_tone=NONE guessed=1 punctuation=?")
(expect (SynthText "Ты читал \"Войну\"?") "end_tone=NONE guessed=1 punctuation=\"?")

;; APML is loaded as these relations.
(voice_kal_diphone)
(require 'apml)
(set! int_tone_cart_tree apml_boundary_cart)
(set! utt (tokens_of "Is it open?"))
(utt.relation.create utt 'Boundary)
(item.append_daughter (utt.relation.append utt 'Boundary '(boundary ((type LL)))) (last_in utt 'Token))
(expect (timed (words_of utt)) "end_tone=L-L% punctuation=?")
