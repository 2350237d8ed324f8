;;; For text2wave's -eval: speaks its Nth file to N.wav, and writes each word's start and end to N.words.

;; Each file is one utterance, even if it has two sentences.
(define stock_eou_tree eou_tree)
(set! eou_tree '((0)))

;; The same tree tells a full stop from an abbreviation's.
(define (synthesize_whole utt)
  (set! eou_tree stock_eou_tree)
  (utt.synth utt)
  (set! eou_tree '((0)))
  utt)

(define (set_rate rate)
  (Parameter.set 'Duration_Stretch (/ (Parameter.get 'Duration_Stretch) rate))
  (if (symbol-bound? 'hts_engine_params)
      (set! hts_engine_params (cons (list "-r" rate) hts_engine_params))))

(define texts_spoken 0)

(define (save_text utt)
  (set! texts_spoken (+ texts_spoken 1))
  (utt.save.wave utt (format nil "%d.wav" texts_spoken) 'riff)
  (let ((file (fopen (format nil "%d.words" texts_spoken) "w")))
    (mapcar (lambda (word) (format file "%f %f\n" (item.feat word 'word_start) (item.feat word 'word_end)))
            (utt.relation.items utt 'Word))
    (fclose file))
  utt)

(set! tts_hooks (cons synthesize_whole (cons save_text (cdr tts_hooks))))
